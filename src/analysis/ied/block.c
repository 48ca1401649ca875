#include "analysis/ied/block.h"

#include "dsp/fir.h"
#include "dsp/lanes.h"
#include "montage/stretch.h"
#include "runtime/runtime.h"

#include <math.h>

#define HIGHPASS_HZ 0.5
#define SLOW_REACH 7 /* taps, SLOW_STEP samples apart: a Hann window of 0.25 s */
#define SLOW_STEP 4
#define DEAD_UV 0.005F
#define DEAD_REACH 3 /* cells */

TwIedBlock *tw_ied_block_new(const TwIedChannels *channels)
{
    TwIedBlock *block = g_new0(TwIedBlock, 1);
    block->channels = channels;
    return block;
}

void tw_ied_block_free(TwIedBlock *block)
{
    if (!block)
        return;
    g_free(block->lines);
    g_free(block->levels);
    g_free(block->dead);
    g_free(block);
}

/* Rounding can leave a sample beside a gap without a value. */
static void fill_ends(float *values, int count)
{
    int from = 0, to = count;
    while (from < to && isnan(values[from]))
        from++;
    while (to > from && isnan(values[to - 1]))
        to--;
    for (int i = 0; i < from; i++)
        values[i] = from < to ? values[from] : 0;
    for (int i = to; i < count; i++)
        values[i] = values[to - 1];
}

static void set_raw_lines(TwIedBlock *block, const TwStretch *stretch)
{
    const TwIedChannels *channels = block->channels;
    g_autofree float *sum = g_new0(float, block->count);
    guint n_summed = 0;
    for (guint c = 0; c < channels->count; c++) {
        fill_ends(stretch->traces[c].values, block->count);
        if (channels->at[c].in_average) {
            tw_add_scaled(sum, stretch->traces[c].values, 1, block->count);
            n_summed++;
        }
    }
    for (guint c = 0; c < channels->count; c++) {
        float *raw = tw_ied_block_line(block, TW_IED_RAW, c);
        memcpy(raw, stretch->traces[c].values, block->count * sizeof *raw);
        if (channels->at[c].averaged)
            tw_add_scaled(raw, sum, -1.0F / (float)n_summed, block->count);
        tw_fir_mirror(raw, block->count, TW_IED_PAD);
    }
}

static void set_filtered_lines(TwIedBlock *block)
{
    float smoothing[TW_IED_SMOOTH_REACH + 1], sharpening[SLOW_REACH + 1];
    tw_fir_lowpass(smoothing, TW_IED_SMOOTH_REACH, TW_IED_SMOOTH_HZ / TW_IED_RATE_HZ);
    for (int i = 0; i <= SLOW_REACH; i++)
        sharpening[i] = (float)((i == 0) - (1 + cos(G_PI * i / (SLOW_REACH + 1))) / (2 * SLOW_REACH + 2));

    int smooth_pad = TW_IED_PAD - TW_IED_SMOOTH_REACH, sharp_pad = smooth_pad - SLOW_REACH * SLOW_STEP;
    for (guint c = 0; c < block->channels->count; c++) {
        float *smooth = tw_ied_block_line(block, TW_IED_SMOOTH, c);
        tw_fir_run(smoothing, TW_IED_SMOOTH_REACH, 1, tw_ied_block_line(block, TW_IED_RAW, c) - smooth_pad,
                   smooth - smooth_pad, block->count + 2 * smooth_pad);
        tw_fir_run(sharpening, SLOW_REACH, SLOW_STEP, smooth - sharp_pad,
                   tw_ied_block_line(block, TW_IED_SHARP, c) - sharp_pad, block->count + 2 * sharp_pad);
    }
}

TW_VECTORIZED static void measure_cell(const float *raw, const float *smooth, const float *sharp,
                                       float *levels)
{
    enum { SMOOTH_MEAN = TW_IED_N_LEVELS, N_SUMS };
    TwLanes sums[N_SUMS] = {0};
    for (int i = 0; i < TW_IED_CELL; i += TW_LANES) {
        TwLanes r = *(const TwLanes *)(raw + i), m = *(const TwLanes *)(smooth + i);
        TwLanes s = *(const TwLanes *)(sharp + i), slope = *(const TwLanes *)(smooth + i + 1) - m;
        sums[TW_IED_LEVEL_MEAN] += r;
        sums[TW_IED_LEVEL_RAW] += r * r;
        sums[TW_IED_LEVEL_SMOOTH] += m * m;
        sums[TW_IED_LEVEL_SHARP] += s * s;
        sums[TW_IED_LEVEL_SLOW] += (m - s) * (m - s);
        sums[TW_IED_LEVEL_SLOPE] += slope * slope;
        sums[SMOOTH_MEAN] += m;
    }
    float means[N_SUMS];
    for (int level = 0; level < N_SUMS; level++)
        means[level] = TW_LANES_SUM(sums[level]) / TW_IED_CELL;
    means[TW_IED_LEVEL_SMOOTH] -= means[SMOOTH_MEAN] * means[SMOOTH_MEAN];
    for (int level = 0; level < TW_IED_N_LEVELS; level++)
        levels[level] = level == TW_IED_LEVEL_MEAN ? means[level] : sqrtf(MAX(means[level], 0));
}

static void set_levels(TwIedBlock *block)
{
    const TwIedChannels *channels = block->channels;
    block->first_cell_at = (int)((TW_IED_CELL - block->first % TW_IED_CELL) % TW_IED_CELL);
    block->n_cells = MAX(1, (block->count - block->first_cell_at) / TW_IED_CELL);
    g_free(block->levels);
    block->levels = g_new0(float, (gsize)(channels->count + 1) * TW_IED_N_LEVELS * block->n_cells);

    guint n_searched = 0;
    for (guint c = 0; c < channels->count; c++) {
        n_searched += channels->at[c].searched;
        for (int cell = 0; cell < block->n_cells; cell++) {
            int at = block->first_cell_at + cell * TW_IED_CELL;
            float levels[TW_IED_N_LEVELS];
            measure_cell(tw_ied_block_line(block, TW_IED_RAW, c) + at,
                         tw_ied_block_line(block, TW_IED_SMOOTH, c) + at,
                         tw_ied_block_line(block, TW_IED_SHARP, c) + at, levels);
            for (TwIedLevel level = 0; level < TW_IED_N_LEVELS; level++) {
                tw_ied_block_levels(block, level, c)[cell] = levels[level];
                if (channels->at[c].searched)
                    tw_ied_block_levels(block, level, channels->count)[cell] += levels[level] * levels[level];
            }
        }
    }
    float *overall = tw_ied_block_levels(block, 0, channels->count);
    for (int i = 0; i < TW_IED_N_LEVELS * block->n_cells; i++)
        overall[i] = sqrtf(overall[i] / (float)n_searched);
}

/* The third difference ignores the smooth tail that the high-pass leaves in a constant stretch. */
static gboolean is_dead(const TwIedBlock *block, int at)
{
    for (guint c = 0; c < block->channels->count; c++) {
        const float *raw = tw_ied_block_line(block, TW_IED_RAW, c) + at;
        for (int i = 0; block->channels->at[c].searched && i < TW_IED_CELL - 3; i++)
            if (fabsf(raw[i + 3] - raw[i] - 3 * (raw[i + 2] - raw[i + 1])) > DEAD_UV + 1e-5F * fabsf(raw[i]))
                return FALSE;
    }
    return TRUE;
}

static void find_dead_cells(TwIedBlock *block)
{
    block->dead = g_renew(gboolean, block->dead, block->n_cells);
    for (int cell = 0; cell < block->n_cells; cell++)
        block->dead[cell] = is_dead(block, block->first_cell_at + cell * TW_IED_CELL);
}

static int cell_of(const TwIedBlock *block, int index)
{
    return CLAMP((index - block->first_cell_at) / TW_IED_CELL, 0, block->n_cells - 1);
}

gboolean tw_ied_block_near_dead(const TwIedBlock *block, int index)
{
    int own = cell_of(block, index);
    for (int cell = MAX(own - DEAD_REACH, 0); cell <= MIN(own + DEAD_REACH, block->n_cells - 1); cell++)
        if (block->dead[cell])
            return TRUE;
    return FALSE;
}

gboolean tw_ied_block_read(TwIedBlock *block, TwRecording *recording, TwSpan span, TwSpan run, GError **error)
{
    const double slack_s = 0.125; /* a peak may lie a little outside the span */
    gint64 first = (gint64)ceil(MAX(run.start_s, span.start_s - TW_IED_CONTEXT_S - slack_s) * TW_IED_RATE_HZ);
    gint64 end = (gint64)floor(MIN(run.end_s, span.end_s + TW_IED_CONTEXT_S + slack_s) * TW_IED_RATE_HZ);
    TwFilterSettings settings = {.highpass_hz = HIGHPASS_HZ, .zero_phase = TRUE, .rate_hz = TW_IED_RATE_HZ};
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, block->channels->signals, (double)first / TW_IED_RATE_HZ,
                        (double)(end - first) / TW_IED_RATE_HZ, &settings, error);
    if (!stretch)
        return FALSE;

    block->first = first;
    block->count = (int)stretch->traces[0].count;
    block->stride = block->count + 2 * TW_IED_PAD;
    gsize needed = block->stride * TW_IED_N_FORMS * block->channels->count;
    if (needed > block->capacity) {
        g_free(block->lines);
        block->lines = g_new(float, needed);
        block->capacity = needed;
    }
    set_raw_lines(block, stretch);
    set_filtered_lines(block);
    set_levels(block);
    find_dead_cells(block);
    return TRUE;
}

/* Each value is placed by counting those below it, which has no branches to mispredict. */
TW_VECTORIZED int tw_ied_block_surroundings(const TwIedBlock *block, TwIedLevel level, guint channel,
                                            int index, float *sorted)
{
    enum { MOST = 2 * TW_IED_CELL_REACH + 2 };
    int own = cell_of(block, index), count = 0, ranks[MOST] = {0};
    const float *levels = tw_ied_block_levels(block, level, channel);
    float values[MOST] = {0};
    for (int cell = MAX(0, own - TW_IED_CELL_REACH); cell < MIN(block->n_cells, own + TW_IED_CELL_REACH + 1);
         cell++) {
        values[count] = levels[cell];
        count += !block->dead[cell] || cell == own;
    }
    for (int j = 0; j < count; j++)
        for (int i = 0; i < MOST; i++)
            ranks[i] += (values[j] < values[i]) | ((values[j] == values[i]) & (j < i));
    for (int i = 0; i < count; i++)
        sorted[ranks[i]] = values[i];
    return count;
}
