#include "analysis/triage/features.h"

#include "analysis/organization/bands.h"
#include "analysis/segments/caution.h"
#include "analysis/segments/choice.h"
#include "analysis/segments/epoch.h"
#include "dsp/multitaper.h"
#include "recording/rate.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_CHANNELS TW_TRIAGE_N_CHANNELS
#define EPOCH_S ((double)TW_TRIAGE_EPOCH / TW_TRIAGE_RATE_HZ)
#define MAX_EPOCHS 46 /* two minutes */
#define FEW_EPOCHS 12
#define HALF_BANDWIDTH 2.0 /* ±0.8 Hz */
#define N_TAPERS 3
#define HIGHPASS_HZ 0.3
#define FLOOR_UV2 1e-6
#define FLAT_UV2 1e-3
#define ROUNDING_S 1e-6
#define MIN_RATE_HZ 50

static const char *const midlines[] = {"Fpz", "AFz", "Fz"};

typedef struct {
    TwRecording *recording;
    GPtrArray *derivations; /* the channels, and then both ears if it has them */
    TwMultitaper *multitaper;
    guint n_epochs;
    TwCrossSpectra spectra;
    TwStateCounts states;
} Sums;

static int find_signal(const TwRecording *recording, const char *name)
{
    TwElectrode electrode = tw_electrode_from_name(name);
    if (electrode == TW_NO_ELECTRODE)
        return tw_recording_find_label(recording, name);
    gboolean is_bad = (tw_recording_correction(recording).bad & TW_ELECTRODE_BIT(electrode)) != 0;
    int signal = is_bad ? -1 : tw_recording_find_electrode(recording, electrode);
    return signal >= 0 && tw_recording_signal(recording, signal)->rate_hz >= MIN_RATE_HZ ? signal : -1;
}

const char *tw_triage_midline(const TwRecording *recording, const char *preferred)
{
    const char *first = NULL;
    for (guint i = 0; i < G_N_ELEMENTS(midlines); i++) {
        if (find_signal(recording, midlines[i]) >= 0 && (!first || g_strcmp0(preferred, midlines[i]) == 0))
            first = midlines[i];
    }
    return first;
}

static gboolean wire(Sums *sums, const char *preferred, GPtrArray *warnings, GError **error)
{
    if (!tw_recording_require_rate(sums->recording, MIN_RATE_HZ, error))
        return FALSE;
    const char *midline = tw_triage_midline(sums->recording, preferred);
    g_autoptr(GString) missing = g_string_new(NULL);
    for (guint channel = 0; channel < N_CHANNELS; channel++) {
        const char *name = channel == N_CHANNELS - 1 && midline ? midline : tw_triage_channel_name(channel);
        int signal = find_signal(sums->recording, name);
        if (signal < 0)
            g_string_append_printf(missing, "%s%s", missing->len ? ", " : "", name);
        else
            g_ptr_array_add(sums->derivations, tw_derivation_new_for_signal(sums->recording, signal));
    }
    if (missing->len)
        return tw_refuse(error, _("Triage needs electrodes that the recording lacks: %s."), missing->str);
    if (preferred && *preferred && !g_str_equal(preferred, midline))
        tw_warn(warnings, _("%s was used in place of %s."), midline, preferred);

    int ears[] = {find_signal(sums->recording, "A1"), find_signal(sums->recording, "A2")};
    if (ears[0] < 0 || ears[1] < 0)
        tw_cautions_warn(TW_CAUTION_OWN_REFERENCE, warnings);
    for (guint side = 0; side < 2 && ears[0] >= 0 && ears[1] >= 0; side++)
        g_ptr_array_add(sums->derivations, tw_derivation_new_for_signal(sums->recording, ears[side]));
    return TRUE;
}

/* Against linked ears, and about its mean. FALSE if a sample is missing. */
static gboolean cut_epoch(const TwStretch *stretch, gsize first, float epoch[N_CHANNELS][TW_TRIAGE_EPOCH])
{
    const TwTrace *ears = stretch->n_traces > N_CHANNELS ? stretch->traces + N_CHANNELS : NULL;
    for (guint channel = 0; channel < N_CHANNELS; channel++) {
        double mean = 0;
        for (guint i = 0; i < TW_TRIAGE_EPOCH; i++) {
            float reference = ears ? (ears[0].values[first + i] + ears[1].values[first + i]) / 2 : 0;
            epoch[channel][i] = stretch->traces[channel].values[first + i] - reference;
            mean += (double)epoch[channel][i] / TW_TRIAGE_EPOCH;
        }
        if (!isfinite(mean))
            return FALSE;
        for (guint i = 0; i < TW_TRIAGE_EPOCH; i++)
            epoch[channel][i] -= mean;
    }
    return TRUE;
}

static void add_epoch(Sums *sums, float epoch[N_CHANNELS][TW_TRIAGE_EPOCH])
{
    double complex tapered[N_CHANNELS][N_TAPERS * TW_TRIAGE_N_BINS];
    for (guint channel = 0; channel < N_CHANNELS; channel++)
        tw_multitaper_run(sums->multitaper, epoch[channel], tapered[channel]);
    for (guint i = 0; i < N_TAPERS * TW_TRIAGE_N_BINS; i++) {
        for (guint a = 0; a < N_CHANNELS; a++) {
            for (guint b = 0; b <= a; b++)
                sums->spectra.uv2[i % TW_TRIAGE_N_BINS][a][b] += tapered[a][i] * conj(tapered[b][i]);
        }
    }
    guint8 states[TW_TRIAGE_EPOCH];
    for (guint i = 0; i < TW_TRIAGE_EPOCH; i++)
        states[i] = tw_microstate_of((double[]){epoch[0][i], epoch[1][i], epoch[2][i], epoch[3][i]});
    tw_microstates_prune(states, TW_TRIAGE_EPOCH);
    tw_microstates_count(&sums->states, states, TW_TRIAGE_EPOCH);
    sums->n_epochs++;
}

/* Adjacent clean segments make one run, which is cut into epochs about its middle. */
static gboolean add_runs(Sums *sums, const GArray *starts_s, GError **error)
{
    const double *starts = (const double *)starts_s->data;
    TwFilterSettings settings = {.highpass_hz = HIGHPASS_HZ, .rate_hz = TW_TRIAGE_RATE_HZ};
    for (guint first = 0, end = 1; first < starts_s->len; first = end++) {
        while (end < starts_s->len && starts[end] - starts[end - 1] < TW_SEGMENT_S + ROUNDING_S)
            end++;
        g_autoptr(TwStretch) stretch = tw_stretch_read(sums->recording, sums->derivations, starts[first],
                                                       (end - first) * TW_SEGMENT_S, &settings, error);
        if (!stretch)
            return FALSE;
        gsize count = stretch->traces[0].count;
        float epoch[N_CHANNELS][TW_TRIAGE_EPOCH];
        for (gsize at = count % TW_TRIAGE_EPOCH / 2; at + TW_TRIAGE_EPOCH <= count; at += TW_TRIAGE_EPOCH) {
            if (sums->n_epochs < MAX_EPOCHS && cut_epoch(stretch, at, epoch))
                add_epoch(sums, epoch);
        }
    }
    return sums->n_epochs > 0 ||
           tw_refuse(error, _("The recording is too short: it has no unbroken 5 s of signal."));
}

static gboolean finish(Sums *sums, TwTriageFeatures *features, GError **error)
{
    for (guint a = 0; a < N_CHANNELS; a++) {
        double total_uv2 = 0;
        for (guint bin = 0; bin < TW_TRIAGE_N_BINS; bin++) {
            double complex(*uv2)[N_CHANNELS] = sums->spectra.uv2[bin];
            for (guint b = 0; b <= a; b++) {
                uv2[a][b] /= sums->n_epochs;
                uv2[b][a] = conj(uv2[a][b]);
            }
            total_uv2 += creal(uv2[a][a]);
            if (bin > 0)
                features->log_spectra[a][bin - 1] = log(creal(uv2[a][a]) + FLOOR_UV2);
        }
        if (total_uv2 < FLAT_UV2)
            return tw_refuse(error, _("%s is flat."), ((TwDerivation *)sums->derivations->pdata[a])->name);
    }
    tw_classical_measure(&sums->spectra, features->classical);
    tw_microstates_features(&sums->states, features->microstates);
    features->n_epochs = sums->n_epochs;
    return TRUE;
}

gboolean tw_triage_measure(TwRecording *recording, const char *preferred_midline, TwTriageFeatures *features,
                           GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) derivations = tw_derivations_new();
    g_autoptr(TwMultitaper) multitaper = tw_multitaper_new(TW_TRIAGE_EPOCH, HALF_BANDWIDTH, N_TAPERS);
    g_autofree Sums *sums = g_new0(Sums, 1);
    sums->recording = recording;
    sums->derivations = derivations;
    sums->multitaper = multitaper;
    if (!wire(sums, preferred_midline, warnings, error))
        return FALSE;

    TwSegmentOptions options = {(guint)ceil(MAX_EPOCHS * EPOCH_S / TW_SEGMENT_S),
                                TW_PAIR_SET(TW_FP1) | TW_PAIR_SET(TW_F7)};
    g_autoptr(TwSegmentChoice) choice = tw_segments_choose(recording, &options, NULL, progress, error);
    if (!choice)
        return FALSE;
    if (choice->why_none)
        return tw_refuse(error, "%s", choice->why_none);
    if (!add_runs(sums, choice->starts_s, error))
        return FALSE;
    tw_cautions_warn((choice->cautions & ~TW_CAUTION_FEW_SEGMENTS) |
                         (sums->n_epochs < FEW_EPOCHS ? TW_CAUTION_FEW_SEGMENTS : 0),
                     warnings);
    return finish(sums, features, error);
}
