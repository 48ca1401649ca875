#include "analysis/screening/hemispheres.h"

#include "analysis/segments/caution.h"
#include "analysis/segments/choice.h"
#include "analysis/segments/epoch.h"
#include "recording/rate.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_LINES TW_HEMISPHERES_N_LINES
#define MIN_PER_SIDE 3
#define MIN_RATE_HZ 50
#define FEW_SEGMENTS 4
#define HIGHPASS_HZ 0.3

#define POSTERIOR (TW_PAIR_SET(TW_O1) | TW_PAIR_SET(TW_P3) | TW_PAIR_SET(TW_T5))
#define NEAR_THE_EYES (TW_PAIR_SET(TW_FP1) | TW_PAIR_SET(TW_F7))
/* The posterior rhythm is weak here, as it is on the ear. */
#define LIKE_THE_EAR (TW_PAIR_SET(TW_F3) | TW_PAIR_SET(TW_T3))

/* Each electrode is read against one anchor on its side, which cancels when the side's mean is taken off. */
typedef struct {
    GPtrArray *derivations;
    int line[TW_N_LATERAL]; /* -1 for an anchor, and for an absent electrode */
    TwElectrodeSet electrodes;
} Wiring;

static TwDerivation *pair_new(const TwRecording *recording, TwElectrode electrode, TwElectrode anchor)
{
    g_autofree char *name = g_strdup_printf("%s-%s", tw_electrode_name(electrode), tw_electrode_name(anchor));
    g_autoptr(TwDerivation) pair = electrode == anchor ? NULL : tw_derivation_new(recording, name, NULL);
    return pair && pair->rate_hz >= MIN_RATE_HZ ? g_steal_pointer(&pair) : NULL;
}

static TwElectrodeSet reached_from(const TwRecording *recording, TwElectrode anchor, TwElectrodeSet wanted)
{
    TwElectrodeSet reached = TW_ELECTRODE_BIT(anchor);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        g_autoptr(TwDerivation) pair =
            wanted & TW_ELECTRODE_BIT(electrode) ? pair_new(recording, electrode, anchor) : NULL;
        reached |= pair ? TW_ELECTRODE_BIT(electrode) : 0;
    }
    return reached;
}

static gboolean is_enough(TwElectrodeSet side)
{
    return tw_electrode_count(side) >= MIN_PER_SIDE && (side & POSTERIOR);
}

static void wire_side(Wiring *wiring, const TwRecording *recording, TwElectrodeSet wanted)
{
    TwElectrode anchor = TW_NO_ELECTRODE;
    TwElectrodeSet most = 0;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL && most != wanted; electrode++) {
        TwElectrodeSet reached =
            wanted & TW_ELECTRODE_BIT(electrode) ? reached_from(recording, electrode, wanted) : 0;
        if (is_enough(reached) && tw_electrode_count(reached) > tw_electrode_count(most)) {
            most = reached;
            anchor = electrode;
        }
    }
    wiring->electrodes |= most;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        if (most & TW_ELECTRODE_BIT(electrode) && electrode != anchor) {
            wiring->line[electrode] = (int)wiring->derivations->len;
            g_ptr_array_add(wiring->derivations, pair_new(recording, electrode, anchor));
        }
    }
}

static void mean_of(const TwHemispheres *hemispheres, guint segment, TwElectrodeSet electrodes, float *mean)
{
    float share = 1.0f / tw_electrode_count(electrodes);
    memset(mean, 0, TW_HEMISPHERES_LENGTH * sizeof *mean);
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        const float *values = tw_hemispheres_line(hemispheres, electrode, segment);
        for (guint i = 0; electrodes & TW_ELECTRODE_BIT(electrode) && i < TW_HEMISPHERES_LENGTH; i++)
            mean[i] += share * values[i];
    }
}

/* An electrode that is not good is left equal to its side's ear, and so reads as flat. */
static void refer_side(TwHemispheres *hemispheres, guint segment, TwSide side)
{
    TwElectrodeSet good = hemispheres->good[segment] & tw_lateral_side(side);
    if (!is_enough(good)) {
        hemispheres->good[segment] &= ~good;
        good = 0;
    }
    float mean[TW_HEMISPHERES_LENGTH], *ear = tw_hemispheres_line(hemispheres, TW_N_LATERAL + side, segment);
    if (good) {
        mean_of(hemispheres, segment,
                tw_electrode_count(good & ~NEAR_THE_EYES) > 1 ? good & ~NEAR_THE_EYES : good, mean);
        mean_of(hemispheres, segment,
                (good & LIKE_THE_EAR) == (LIKE_THE_EAR & tw_lateral_side(side)) ? good & LIKE_THE_EAR : good,
                ear);
        for (guint i = 0; i < TW_HEMISPHERES_LENGTH; i++)
            ear[i] -= mean[i];
    }
    for (TwElectrode electrode = (TwElectrode)side; electrode < TW_N_LATERAL; electrode += 2) {
        float *values = tw_hemispheres_line(hemispheres, electrode, segment);
        for (guint i = 0; i < TW_HEMISPHERES_LENGTH; i++)
            values[i] = good & TW_ELECTRODE_BIT(electrode) ? values[i] - mean[i] : ear[i];
    }
}

static gboolean read_segment(TwHemispheres *hemispheres, guint segment, TwRecording *recording,
                             const Wiring *wiring, double start_s, GError **error)
{
    TwFilterSettings settings = {.highpass_hz = HIGHPASS_HZ, .rate_hz = TW_HEMISPHERES_RATE_HZ};
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, wiring->derivations, start_s, TW_SEGMENT_S, &settings, error);
    if (!stretch)
        return FALSE;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        if (wiring->line[electrode] < 0)
            continue;
        const float *read = stretch->traces[wiring->line[electrode]].values;
        float *values = tw_hemispheres_line(hemispheres, electrode, segment);
        /* Resampling can put the outermost sample just past an end of the run. */
        for (guint i = 0; i < TW_HEMISPHERES_LENGTH; i++)
            values[i] = isfinite(read[i]) ? read[i] : i ? values[i - 1] : 0;
    }
    refer_side(hemispheres, segment, TW_LEFT);
    refer_side(hemispheres, segment, TW_RIGHT);
    return TRUE;
}

static TwElectrodeSet spoiled_at(const TwSegmentChoice *choice, double start_s)
{
    for (guint i = 0; i < choice->examined->len; i++) {
        if (g_array_index(choice->examined, TwSegment, i).start_s == start_s)
            return g_array_index(choice->examined, TwSegment, i).spoiled;
    }
    return 0;
}

static gboolean wire(Wiring *wiring, const TwRecording *recording, TwElectrodeSet bad, GError **error)
{
    g_ptr_array_set_size(wiring->derivations, 0);
    wiring->electrodes = 0;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        wiring->line[electrode] = -1;
    wire_side(wiring, recording, tw_lateral_side(TW_LEFT) & ~bad);
    wire_side(wiring, recording, tw_lateral_side(TW_RIGHT) & ~bad);
    return wiring->electrodes ||
           tw_refuse(
               error,
               _("Too few electrodes: screening needs three working 10-20 electrodes on one side, among them O1, P3 or T5 (O2, P4 or T6 on the right)."));
}

TwHemispheres *tw_hemispheres_read(TwRecording *recording, GPtrArray *warnings, const TwProgress *progress,
                                   GError **error)
{
    g_autoptr(GPtrArray) derivations = tw_derivations_new();
    Wiring wiring = {derivations};
    TwElectrodeSet bad = tw_recording_correction(recording).bad;
    if (!tw_recording_require_rate(recording, MIN_RATE_HZ, error) || !wire(&wiring, recording, bad, error))
        return NULL;
    TwSegmentOptions options = {.wanted = TW_HEMISPHERES_MAX_SEGMENTS};
    g_autoptr(TwSegmentChoice) choice = tw_segments_choose(recording, &options, NULL, progress, error);
    if (!choice || (choice->why_none && !tw_refuse(error, "%s", choice->why_none)) ||
        (choice->bad && !wire(&wiring, recording, bad | choice->bad, error)))
        return NULL;

    g_autoptr(TwHemispheres) hemispheres = g_new0(TwHemispheres, 1);
    hemispheres->n_segments = choice->starts_s->len;
    hemispheres->values = g_new0(float, (gsize)N_LINES * hemispheres->n_segments * TW_HEMISPHERES_LENGTH);
    TwElectrodeSet used = 0;
    for (guint segment = 0; segment < hemispheres->n_segments; segment++) {
        double start_s = g_array_index(choice->starts_s, double, segment);
        hemispheres->good[segment] = wiring.electrodes & ~spoiled_at(choice, start_s);
        if (!read_segment(hemispheres, segment, recording, &wiring, start_s, error))
            return NULL;
        used |= hemispheres->good[segment];
    }
    if (!used) {
        tw_refuse(error, _("The signals are flat or clipped throughout."));
        return NULL;
    }
    tw_cautions_warn((choice->cautions & ~TW_CAUTION_FEW_SEGMENTS) |
                         (hemispheres->n_segments < FEW_SEGMENTS ? TW_CAUTION_FEW_SEGMENTS : 0) |
                         (used != TW_LATERAL_SET ? TW_CAUTION_ELECTRODES : 0),
                     warnings);
    return g_steal_pointer(&hemispheres);
}

void tw_hemispheres_free(TwHemispheres *hemispheres)
{
    if (!hemispheres)
        return;
    g_free(hemispheres->values);
    g_free(hemispheres);
}

TwRecording *tw_hemispheres_recording(const TwHemispheres *hemispheres)
{
    const char *labels[N_LINES];
    for (guint line = 0; line < N_LINES; line++)
        labels[line] = tw_electrode_name(line < TW_N_LATERAL ? line : TW_A1 + line - TW_N_LATERAL);
    return tw_recording_new(labels, N_LINES, TW_HEMISPHERES_RATE_HZ, hemispheres->values,
                            (gsize)hemispheres->n_segments * TW_HEMISPHERES_LENGTH, NULL);
}
