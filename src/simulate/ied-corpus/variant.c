#include "simulate/ied-corpus/variant.h"

#include <glib/gi18n.h>
#include <math.h>

#define PAIRS_SHARE 0.1
#define LEAST_KEPT 6
#define SPARSE_SHARE 0.14

static const TwElectrode pairs[][2] = {
    {TW_FP1, TW_F7}, {TW_F7, TW_T3}, {TW_T3, TW_T5},  {TW_T5, TW_O1}, {TW_FP2, TW_F8}, {TW_F8, TW_T4},
    {TW_T4, TW_T6},  {TW_T6, TW_O2}, {TW_FP1, TW_F3}, {TW_F3, TW_C3}, {TW_C3, TW_P3},  {TW_P3, TW_O1},
    {TW_FP2, TW_F4}, {TW_F4, TW_C4}, {TW_C4, TW_P4},  {TW_P4, TW_O2}, {TW_FZ, TW_CZ},  {TW_CZ, TW_PZ},
};

static float *read_scalp(TwRecording *recording, gboolean mirrored, double *rate_hz, gsize *count,
                         GError **error)
{
    guint signals[TW_N_SCALP];
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        int signal =
            tw_recording_find_electrode(recording, mirrored ? tw_electrode_mirror(electrode) : electrode);
        if (signal < 0) {
            g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("The recording has no channel “%s”"),
                        tw_electrode_name(electrode));
            return NULL;
        }
        signals[electrode] = signal;
    }
    *rate_hz = tw_recording_signal(recording, signals[0])->rate_hz;
    *count = (gsize)(tw_recording_duration_s(recording) * *rate_hz);
    g_autofree float *samples = g_new(float, TW_N_SCALP **count);
    float *lines[TW_N_SCALP];
    for (gsize i = 0; i < TW_N_SCALP; i++)
        lines[i] = samples + i * *count;
    return tw_recording_read(recording, signals, TW_N_SCALP, 0, *count, lines, error)
               ? g_steal_pointer(&samples)
               : NULL;
}

TwRecording *tw_ied_variant(TwRecording *recording, double change, gsl_rng *random, double *speed,
                            GError **error)
{
    double rate_hz;
    gsize count;
    g_autofree float *scalp = read_scalp(recording, gsl_rng_uniform(random) < 0.5, &rate_hz, &count, error);
    if (!scalp)
        return NULL;
    double new_rate_hz = 4 * round(rate_hz * pow(1 + change, gsl_ran_flat(random, -1, 1)) / 4);
    float gain = (float)pow(1 + change, gsl_ran_flat(random, -2, 2));
    double form = gsl_rng_uniform(random), lost = gsl_ran_flat(random, 0.1, 0.6);
    *speed = new_rate_hz / rate_hz;

    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    g_autofree float *samples = g_new(float, TW_N_SCALP *count);
    gboolean as_pairs = form < PAIRS_SHARE;
    for (guint line = 0; line < (as_pairs ? G_N_ELEMENTS(pairs) : TW_N_SCALP); line++) {
        TwElectrode first = as_pairs ? pairs[line][0] : (TwElectrode)line;
        if (form > 1 - SPARSE_SHARE && gsl_rng_uniform(random) < lost &&
            TW_N_SCALP - line + labels->len > LEAST_KEPT)
            continue;
        for (gsize i = 0; i < count; i++)
            samples[labels->len * count + i] =
                gain * (scalp[first * count + i] - (as_pairs ? scalp[pairs[line][1] * count + i] : 0));
        g_ptr_array_add(labels, g_strjoin("-", tw_electrode_name(first),
                                          as_pairs ? tw_electrode_name(pairs[line][1]) : NULL, NULL));
    }
    return tw_recording_new((const char *const *)labels->pdata, labels->len, new_rate_hz, samples, count,
                            NULL);
}
