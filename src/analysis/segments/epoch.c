#include "analysis/segments/epoch.h"

#include "analysis/organization/bands.h"

#include <math.h>

/* Below this, the alpha band does not fit under half the rate. */
#define LOWEST_RATE_HZ 27.0
#define LEFT_SET 0x5555U

guint tw_electrode_count(TwElectrodeSet electrodes)
{
    return __builtin_popcount(electrodes);
}

TwElectrodeSet tw_lateral_side(TwSide side)
{
    return side == TW_LEFT ? LEFT_SET : LEFT_SET << 1;
}

TwElectrodeSet tw_lateral_mirror(TwElectrodeSet electrodes)
{
    return (electrodes & LEFT_SET) << 1 | (electrodes >> 1 & LEFT_SET);
}

char *tw_electrodes_join(TwElectrodeSet electrodes, const char *separator)
{
    GString *text = g_string_new(NULL);
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++)
        if (electrodes & TW_ELECTRODE_BIT(electrode))
            g_string_append_printf(text, "%s%s", text->len ? separator : "", tw_electrode_name(electrode));
    return g_string_free(text, FALSE);
}

static void add_line(TwScalp *scalp, TwElectrode electrode, TwDerivation *derivation)
{
    if (!derivation)
        return;
    if (derivation->rate_hz < LOWEST_RATE_HZ ||
        tw_recording_correction(scalp->recording).bad & TW_ELECTRODE_BIT(electrode)) {
        tw_derivation_free(derivation);
        return;
    }
    scalp->line[electrode] = scalp->derivations->len;
    scalp->electrodes |= TW_ELECTRODE_BIT(electrode) & TW_LATERAL_SET;
    scalp->rate_hz = MAX(scalp->rate_hz, derivation->rate_hz);
    g_ptr_array_add(scalp->derivations, derivation);
}

static void add_recorded(TwScalp *scalp, TwElectrode electrode)
{
    int signal = tw_recording_find_electrode(scalp->recording, electrode);
    if (signal >= 0)
        add_line(scalp, electrode, tw_derivation_new_for_signal(scalp->recording, signal));
}

static TwDerivation *pair_new(const TwRecording *recording, TwElectrode active, TwElectrode reference)
{
    g_autofree char *name = g_strconcat(tw_electrode_name(active), "-", tw_electrode_name(reference), NULL);
    return active == reference ? NULL : tw_derivation_new(recording, name, NULL);
}

/* The temporal chain is what lies nearest the ear. */
static TwDerivation *against_temporal_chain(const TwRecording *recording, TwElectrode electrode)
{
    TwSide side = tw_electrode_side(electrode);
    const TwElectrode chain[] = {TW_F7 + side, TW_T3 + side, TW_T5 + side};
    TwDerivation *sum = NULL;
    guint n_references = 0;
    for (guint i = 0; i < G_N_ELEMENTS(chain); i++) {
        g_autoptr(TwDerivation) pair = pair_new(recording, electrode, chain[i]);
        n_references += pair || chain[i] == electrode;
        if (pair && !sum) {
            sum = g_steal_pointer(&pair);
        } else if (pair) {
            sum->terms = g_renew(TwTerm, sum->terms, sum->n_terms + pair->n_terms);
            memcpy(sum->terms + sum->n_terms, pair->terms, pair->n_terms * sizeof *pair->terms);
            sum->n_terms += pair->n_terms;
            sum->rate_hz = MAX(sum->rate_hz, pair->rate_hz);
        }
    }
    for (guint i = 0; sum && i < sum->n_terms; i++)
        sum->terms[i].weight /= n_references;
    return sum ? sum : pair_new(recording, electrode, TW_P3 + side);
}

static void add_from_pairs(TwScalp *scalp)
{
    gboolean to_ears = TRUE;
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        g_autoptr(TwDerivation) probe = pair_new(scalp->recording, TW_O1 + side, TW_A1 + side);
        to_ears = to_ears && probe;
    }
    scalp->reference = to_ears ? TW_REFERENCE_EARS : TW_REFERENCE_TEMPORAL;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        add_line(scalp, electrode,
                 to_ears ? pair_new(scalp->recording, electrode, TW_A1 + tw_electrode_side(electrode))
                         : against_temporal_chain(scalp->recording, electrode));
}

/* Signals labelled "O1-A1" are against the ear as they stand. */
static gboolean is_recorded_against_ears(const TwRecording *recording)
{
    g_autoptr(TwDerivation) left = pair_new(recording, TW_O1, TW_A1);
    g_autoptr(TwDerivation) right = pair_new(recording, TW_O2, TW_A2);
    return left && right && left->n_terms == 1 && right->n_terms == 1;
}

TwScalp *tw_scalp_new(TwRecording *recording)
{
    TwScalp *scalp = g_new(TwScalp, 1);
    *scalp = (TwScalp){recording, TW_REFERENCE_OWN, .derivations = tw_derivations_new()};
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++)
        scalp->line[electrode] = -1;

    TwElectrodeSet recorded = tw_recording_electrodes(recording);
    if (!(recorded & TW_LATERAL_SET) || is_recorded_against_ears(recording)) {
        add_from_pairs(scalp);
        return scalp;
    }
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        add_recorded(scalp, electrode);
    add_recorded(scalp, TW_A1);
    add_recorded(scalp, TW_A2);
    if (scalp->line[TW_A1] >= 0 && scalp->line[TW_A2] >= 0)
        scalp->reference = TW_REFERENCE_EARS;
    else
        scalp->line[TW_A1] = scalp->line[TW_A2] = -1;
    return scalp;
}

void tw_scalp_free(TwScalp *scalp)
{
    g_ptr_array_unref(scalp->derivations);
    g_free(scalp);
}

TwEpoch *tw_epoch_read(const TwScalp *scalp, double start_s, GError **error)
{
    TwFilterSettings settings = {0};
    for (guint i = 0; i < scalp->derivations->len; i++)
        if (((const TwDerivation *)scalp->derivations->pdata[i])->rate_hz != scalp->rate_hz)
            settings.rate_hz = scalp->rate_hz;
    TwStretch *stretch =
        tw_stretch_read(scalp->recording, scalp->derivations, start_s, TW_SEGMENT_S, &settings, error);
    if (!stretch)
        return NULL;

    TwEpoch *epoch = g_new(TwEpoch, 1);
    *epoch = (TwEpoch){scalp, start_s, scalp->rate_hz, stretch->traces[0].count, TRUE, .stretch = stretch};
    for (TwElectrode electrode = 0; electrode < TW_N_ELECTRODES; electrode++)
        if (scalp->line[electrode] >= 0)
            epoch->recorded[electrode] = stretch->traces[scalp->line[electrode]].values;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        const float *own = epoch->recorded[electrode];
        const float *ear = epoch->recorded[TW_A1 + tw_electrode_side(electrode)];
        if (!own)
            continue;
        float *values = epoch->values[electrode] = g_new(float, epoch->count);
        for (gsize i = 0; i < epoch->count; i++) {
            values[i] = ear ? own[i] - ear[i] : own[i];
            epoch->whole &= isfinite(values[i]) != 0;
        }
    }
    return epoch;
}

void tw_epoch_free(TwEpoch *epoch)
{
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        g_free(epoch->values[electrode]);
    tw_stretch_free(epoch->stretch);
    g_free(epoch);
}
