/* Blocks with random Fourier coefficients overlap by half under a sine window, whose squares sum to 1. Each
 * block's coefficients come from its number alone, so any stretch can be made without those before it. */
#include "simulate/noise.h"

#include "dsp/fft.h"

#include <string.h>

#define COURSE_RATE_HZ 32
#define EAR_SHARE_OF_TEMPORAL 0.1F /* A1 - A2 follows a fifth of T3 - T4 in the fitted recordings */

typedef float Spectra[TW_LAYER_ROWS][TW_LAYER_BINS][2];

typedef struct {
    const TwSheet *sheet;
    TwFft *fft;
    guint end_bin; /* short of half the rate */
    float *window;
    float *samples; /* TW_LAYER_ROWS rows as long as the sheet's */
    Spectra sources, spectra;
} Loom;

static TwSide side_of_row(guint row)
{
    return row == TW_LAYER_EARS ? TW_MIDLINE : tw_electrode_side((TwElectrode)row);
}

static void add_spectra(Loom *loom, const TwLayer *layer, gint64 block)
{
    guint first = layer->first_bin, end = MIN(layer->end_bin, loom->end_bin);
    TwDice dice = tw_dice_branch(tw_dice_branch(layer->dice, 0), block);
    for (guint bin = first; bin < end; bin++) {
        TwDice own = tw_dice_branch(dice, bin);
        for (guint source = 0; source < TW_LAYER_ROWS; source++) {
            loom->sources[source][bin][0] = (float)tw_dice_normal(&own);
            loom->sources[source][bin][1] = (float)tw_dice_normal(&own);
        }
    }
    for (guint row = 0; row < TW_LAYER_ROWS; row++) {
        float mixed[TW_LAYER_BINS][2] = {0};
        for (guint source = 0; source <= row; source++)
            for (gsize bin = first; bin < end; bin++)
                for (guint part = 0; part < 2; part++)
                    mixed[bin][part] += layer->mix[row][source] * loom->sources[source][bin][part];
        const float *shape = layer->shape[side_of_row(row)];
        for (gsize bin = first; bin < end; bin++)
            for (guint part = 0; part < 2; part++)
                loom->spectra[row][bin][part] += shape[bin] * mixed[bin][part];
    }
}

static void overlap_block(Loom *loom, gint64 offset)
{
    TwFft *fft = loom->fft;
    gint64 from = MAX(0, -offset), to = MIN((gint64)fft->length, (gint64)loom->sheet->count - offset);
    for (guint row = 0; row < TW_LAYER_ROWS; row++) {
        memset(fft->spectrum, 0, fft->n_bins * sizeof *fft->spectrum);
        for (guint bin = 1; bin < loom->end_bin; bin++)
            fft->spectrum[bin] = loom->spectra[row][bin][0] + I * loom->spectra[row][bin][1];
        tw_fft_inverse(fft);
        float *samples = loom->samples + row * loom->sheet->count;
        for (gint64 i = from; i < to; i++)
            samples[offset + i] += loom->window[i] * (float)fft->signal[i];
    }
}

/* Sets the loom's samples to the sum of the layers. */
static void weave(Loom *loom, const TwLayer *const *layers, guint n_layers)
{
    const TwSheet *sheet = loom->sheet;
    gint64 hop = (gint64)loom->fft->length / 2;
    memset(loom->samples, 0, TW_LAYER_ROWS * sheet->count * sizeof(float));
    for (gint64 offset = -hop; offset < (gint64)sheet->count; offset += hop) {
        memset(loom->spectra, 0, sizeof loom->spectra);
        for (guint i = 0; i < n_layers; i++)
            add_spectra(loom, layers[i], (sheet->first + offset) / hop);
        overlap_block(loom, offset);
    }
}

static void follow_course(Loom *loom, const TwLayer *layer)
{
    const TwSheet *sheet = loom->sheet;
    g_autofree float *gains = g_new(float, 3 * sheet->count);
    double before[3] = {0}, after[3] = {0}, known = -1;
    for (gsize i = 0; i < sheet->count; i++) {
        double steps = tw_sheet_time(sheet, i) * COURSE_RATE_HZ, step = floor(steps);
        if (step != known) {
            tw_layer_course(layer, step / COURSE_RATE_HZ, before);
            tw_layer_course(layer, (step + 1) / COURSE_RATE_HZ, after);
            known = step;
        }
        for (guint side = 0; side < 3; side++)
            gains[side * sheet->count + i] =
                (float)(before[side] + (after[side] - before[side]) * (steps - step));
    }
    for (guint row = 0; row < TW_LAYER_ROWS; row++) {
        const float *gain = gains + side_of_row(row) * sheet->count;
        for (gsize i = 0; i < sheet->count; i++)
            loom->samples[row * sheet->count + i] *= gain[i];
    }
}

static void add_samples(TwSheet *sheet, const float *samples)
{
    gsize count = sheet->count;
    for (TwElectrode e = 0; e < TW_N_SCALP; e++)
        for (gsize i = 0; i < count; i++)
            sheet->rows[e][i] += samples[e * count + i];
    for (gsize i = 0; i < count; i++) {
        float temporal = samples[TW_T3 * count + i] - samples[TW_T4 * count + i];
        float ear = samples[TW_LAYER_EARS * count + i] + EAR_SHARE_OF_TEMPORAL * temporal;
        sheet->rows[TW_A1][i] += ear;
        sheet->rows[TW_A2][i] -= ear;
    }
}

void tw_noise_add(TwSheet *sheet, const TwLayer *layers, guint n_layers)
{
    gsize length = (gsize)sheet->rate_hz * TW_LAYER_BLOCK_S;
    g_autoptr(TwFft) fft = tw_fft_new(length);
    g_autofree float *window = g_new(float, length);
    g_autofree float *samples = g_new(float, TW_LAYER_ROWS * sheet->count);
    /* The factor undoes the transform's scaling, so that a unit coefficient has unit variance. */
    for (gsize i = 0; i < length; i++)
        window[i] = (float)(sin(G_PI * (double)i / (double)length) * (double)length / 2);

    g_autofree Loom *loom = g_new(Loom, 1);
    loom->sheet = sheet;
    loom->fft = fft;
    loom->end_bin = MIN(TW_LAYER_BINS, (guint)(0.47 * (double)length));
    loom->window = window;
    loom->samples = samples;

    const TwLayer *steady[TW_MAX_LAYERS];
    guint n_steady = 0;
    for (const TwLayer *layer = layers; layer < layers + n_layers; layer++) {
        if (tw_layer_is_steady(layer)) {
            steady[n_steady++] = layer;
            continue;
        }
        weave(loom, &layer, 1);
        follow_course(loom, layer);
        add_samples(sheet, samples);
    }
    if (n_steady > 0) {
        weave(loom, steady, n_steady);
        add_samples(sheet, samples);
    }
}
