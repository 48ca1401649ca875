#include "dsp/filter.h"

#include "runtime/runtime.h"

#include <math.h>

#define NOTCH_WIDTH_HZ 2.5
/* A recursive filter waits on its own last output, so speed comes from running many lines side by side. */
#define LANES 24
#define TILE 64

typedef enum { HIGHPASS, LOWPASS } Pass;

static void add_section(TwFilter *filter, TwBiquad section)
{
    g_assert(filter->n_sections < TW_FILTER_MAX_SECTIONS);
    filter->sections[filter->n_sections++] = section;
}

/* The bilinear transform of the analogue prototype, with the cutoff pre-warped. */
static void add_butterworth(TwFilter *filter, Pass pass, double cutoff_hz, guint order, double rate_hz)
{
    if (!(cutoff_hz > 0 && cutoff_hz < rate_hz / 2))
        return;
    double k = tan(G_PI * cutoff_hz / rate_hz), sign = pass == LOWPASS ? 1 : -1;
    for (guint pair = 0; pair < order / 2; pair++) {
        double damping = 2 * sin(G_PI * (2 * pair + 1) / (2 * order));
        double norm = 1 / (1 + damping * k + k * k), b = (pass == LOWPASS ? k * k : 1) * norm;
        add_section(filter,
                    (TwBiquad){b, 2 * sign * b, b, 2 * (k * k - 1) * norm, (1 - damping * k + k * k) * norm});
    }
    if (order % 2) {
        double b = (pass == LOWPASS ? k : 1) / (1 + k);
        add_section(filter, (TwBiquad){b, sign * b, 0, (k - 1) / (k + 1), 0});
    }
}

void tw_filter_add_highpass(TwFilter *filter, double cutoff_hz, guint order, double rate_hz)
{
    add_butterworth(filter, HIGHPASS, cutoff_hz, order, rate_hz);
}

void tw_filter_add_lowpass(TwFilter *filter, double cutoff_hz, guint order, double rate_hz)
{
    add_butterworth(filter, LOWPASS, cutoff_hz, order, rate_hz);
}

void tw_filter_add_notch(TwFilter *filter, double centre_hz, double rate_hz)
{
    if (!(centre_hz > 0 && centre_hz < rate_hz / 2))
        return;
    double gain = 1 / (1 + tan(G_PI * fmin(NOTCH_WIDTH_HZ, centre_hz / 2) / rate_hz));
    double middle = -2 * gain * cos(2 * G_PI * centre_hz / rate_hz);
    add_section(filter, (TwBiquad){gain, middle, gain, middle, 2 * gain - 1});
}

gsize tw_filter_settling(const TwFilter *filter)
{
    double longest = 0;
    for (guint i = 0; i < filter->n_sections; i++) {
        const TwBiquad *s = &filter->sections[i];
        double discriminant = s->a1 * s->a1 - 4 * s->a2;
        double pole = discriminant < 0 ? sqrt(s->a2) : (fabs(s->a1) + sqrt(discriminant)) / 2;
        longest = fmax(longest, 2 + log(1e-3) / log(CLAMP(pole, 1e-9, 1 - 1e-9)));
    }
    return (gsize)ceil(longest);
}

/* Transposed direct form II. A NAN spoils the state, which then starts again at rest on the next value. */
static inline double step(TwBiquad s, double dc_gain, double x, double *restrict z1, double *restrict z2)
{
    gboolean fresh = isnan(*z1);
    double state1 = fresh ? (dc_gain - s.b0) * x : *z1, state2 = fresh ? (s.b2 - s.a2 * dc_gain) * x : *z2;
    double y = s.b0 * x + state1;
    *z1 = s.b1 * x - s.a1 * y + state2;
    *z2 = s.b2 * x - s.a2 * y;
    return y;
}

static double dc_gain_of(TwBiquad s)
{
    double numerator = s.b0 + s.b1 + s.b2;
    return numerator == 0 ? 0 : numerator / (1 + s.a1 + s.a2);
}

static void run_line(const TwFilter *filter, float *values, gsize count, gssize stride)
{
    double z1[TW_FILTER_MAX_SECTIONS], z2[TW_FILTER_MAX_SECTIONS], dc_gains[TW_FILTER_MAX_SECTIONS];
    for (guint s = 0; s < filter->n_sections; s++) {
        z1[s] = z2[s] = NAN;
        dc_gains[s] = dc_gain_of(filter->sections[s]);
    }
    for (gssize i = 0; i < (gssize)count; i++) {
        double value = values[i * stride];
        for (guint s = 0; s < filter->n_sections; s++)
            value = step(filter->sections[s], dc_gains[s], value, &z1[s], &z2[s]);
        values[i * stride] = value;
    }
}

typedef struct {
    double z1[LANES], z2[LANES];
} LaneState;

TW_VECTORIZED static void run_tile(TwBiquad section, LaneState *restrict state,
                                   double (*restrict tile)[LANES], gsize count)
{
    double dc_gain = dc_gain_of(section);
    for (gsize i = 0; i < count; i++) {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++)
            tile[i][lane] = step(section, dc_gain, tile[i][lane], &state->z1[lane], &state->z2[lane]);
    }
}

static void run_lanes(const TwFilter *filter, float *const *lines, guint n_lines, gsize count, gssize stride)
{
    LaneState states[TW_FILTER_MAX_SECTIONS];
    for (guint s = 0; s < filter->n_sections; s++) {
        for (int lane = 0; lane < LANES; lane++)
            states[s].z1[lane] = states[s].z2[lane] = NAN;
    }
    double tile[TILE][LANES] = {{0}};
    for (gsize done = 0; done < count; done += TILE) {
        gssize size = MIN(TILE, count - done), first = stride > 0 ? done : count - 1 - done;
        for (guint lane = 0; lane < n_lines; lane++) {
            for (gssize i = 0; i < size; i++)
                tile[i][lane] = lines[lane][first + i * stride];
        }
        for (guint s = 0; s < filter->n_sections; s++)
            run_tile(filter->sections[s], &states[s], tile, size);
        for (guint lane = 0; lane < n_lines; lane++) {
            for (gssize i = 0; i < size; i++)
                lines[lane][first + i * stride] = tile[i][lane];
        }
    }
}

void tw_filter_run(const TwFilter *filter, float *values, gsize count)
{
    run_line(filter, values, count, 1);
}

void tw_filter_run_zero_phase(const TwFilter *filter, float *values, gsize count)
{
    run_line(filter, values, count, 1);
    if (count > 0)
        run_line(filter, values + count - 1, count, -1);
}

void tw_filter_run_lines(const TwFilter *filter, gboolean zero_phase, float *const *lines, guint n_lines,
                         gsize count)
{
    for (guint done = 0; filter->n_sections > 0 && done < n_lines; done += LANES) {
        guint group = MIN(LANES, n_lines - done);
        if (group == 1) {
            (zero_phase ? tw_filter_run_zero_phase : tw_filter_run)(filter, lines[done], count);
            continue;
        }
        run_lanes(filter, lines + done, group, count, 1);
        if (zero_phase)
            run_lanes(filter, lines + done, group, count, -1);
    }
}
