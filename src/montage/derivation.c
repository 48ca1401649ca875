#include "montage/derivation.h"

#include <glib/gi18n.h>
#include <math.h>

/* The recording's own reference, as one more point beside the electrodes. */
#define OWN_REFERENCE TW_N_ELECTRODES
#define MIN_AVERAGED 3

static gboolean ends_of(const TwSignal *signal, int ends[2])
{
    gboolean pair = signal->pair[0] != TW_NO_ELECTRODE;
    ends[0] = pair ? signal->pair[0] : signal->electrode;
    ends[1] = pair ? signal->pair[1] : OWN_REFERENCE;
    return ends[0] != TW_NO_ELECTRODE;
}

/* Each signal joins two points; the voltage between any two is the sum along the shortest chain. */
static gboolean add_difference(const TwRecording *recording, int plus, int minus, double weight,
                               double *weights)
{
    int queue[OWN_REFERENCE + 1] = {minus}, via[OWN_REFERENCE + 1], ends[2];
    guint n_queued = 1;
    guint32 reached = TW_ELECTRODE_BIT(minus);
    for (guint next = 0; next < n_queued && !(reached & TW_ELECTRODE_BIT(plus)); next++) {
        for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
            if (!ends_of(tw_recording_signal(recording, s), ends) ||
                (ends[0] != queue[next] && ends[1] != queue[next]))
                continue;
            int other = ends[0] + ends[1] - queue[next];
            if (!(reached & TW_ELECTRODE_BIT(other))) {
                reached |= TW_ELECTRODE_BIT(other);
                via[other] = (int)s;
                queue[n_queued++] = other;
            }
        }
    }
    if (!(reached & TW_ELECTRODE_BIT(plus)))
        return FALSE;
    for (int at = plus; at != minus; at = ends[0] + ends[1] - at) {
        ends_of(tw_recording_signal(recording, via[at]), ends);
        weights[via[at]] += ends[0] == at ? weight : -weight;
    }
    return TRUE;
}

/* With each side against its own ear no chain crosses the head; the ears are then taken as equal. */
static gboolean add_across(const TwRecording *recording, TwElectrode plus, TwElectrode minus, double weight,
                           double *weights)
{
    if (add_difference(recording, plus, minus, weight, weights))
        return TRUE;
    int first = tw_recording_find_electrode(recording, plus),
        second = tw_recording_find_electrode(recording, minus);
    if (first < 0 || second < 0)
        return FALSE;
    weights[first] += weight;
    weights[second] -= weight;
    return TRUE;
}

/* Electrodes with a signal of their own, and the one that those were recorded against. */
static TwElectrodeSet known_electrodes(const TwRecording *recording)
{
    TwElectrodeSet known = tw_recording_electrodes(recording);
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        const TwSignal *signal = tw_recording_signal(recording, s);
        if (signal->electrode != TW_NO_ELECTRODE && signal->pair[1] != TW_NO_ELECTRODE)
            known |= TW_ELECTRODE_BIT(signal->pair[1]);
    }
    return known;
}

/* The electrodes whose mean `word` names; 0 when it names none or too few are there. */
static TwElectrodeSet averaged_by(const TwRecording *recording, TwElectrode active, const char *word)
{
    TwElectrodeSet known = known_electrodes(recording),
                   good = known & ~tw_recording_correction(recording).bad;
    TwElectrodeSet ears = TW_ELECTRODE_BIT(TW_A1) | TW_ELECTRODE_BIT(TW_A2);
    if (g_str_equal(word, "EARS"))
        return (known & ears) == ears ? good & ears : 0;
    gboolean local = g_str_equal(word, "LAP");
    if (!local && !g_str_equal(word, "AVG"))
        return 0;
    good &= local ? tw_electrode_neighbours(active) : TW_ELECTRODE_BIT(TW_N_SCALP) - 1;
    return __builtin_popcount(good) >= (local ? 2 : MIN_AVERAGED) ? good : 0;
}

static gboolean add_against_mean(const TwRecording *recording, TwElectrode active, TwElectrodeSet others,
                                 double *weights)
{
    for (TwElectrode other = 0; other < TW_N_ELECTRODES; other++) {
        if ((others & TW_ELECTRODE_BIT(other)) &&
            !add_across(recording, active, other, 1.0 / __builtin_popcount(others), weights))
            return FALSE;
    }
    return others != 0;
}

static TwDerivation *from_weights(const TwRecording *recording, const double *weights, TwElectrode active,
                                  TwElectrode reference)
{
    TwDerivation *derivation = g_new0(TwDerivation, 1);
    TwSide side = tw_electrode_side(active), other_side = tw_electrode_side(reference);
    derivation->side = side == TW_MIDLINE                               ? other_side
                       : other_side == TW_MIDLINE || other_side == side ? side
                                                                        : TW_MIDLINE;
    derivation->active = active;
    derivation->reference = reference;
    derivation->terms = g_new(TwTerm, tw_recording_n_signals(recording));
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        if (fabs(weights[s]) < 1e-9)
            continue;
        derivation->terms[derivation->n_terms++] = (TwTerm){s, weights[s]};
        derivation->rate_hz = fmax(derivation->rate_hz, tw_recording_signal(recording, s)->rate_hz);
    }
    derivation->terms = g_renew(TwTerm, derivation->terms, derivation->n_terms);
    return derivation;
}

static int find_kind(const TwRecording *recording, TwSignalKind kind)
{
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        if (tw_recording_signal(recording, s)->kind == kind)
            return (int)s;
    }
    return -1;
}

TwDerivation *tw_derivation_new_for_signal(const TwRecording *recording, guint index)
{
    const TwSignal *signal = tw_recording_signal(recording, index);
    g_autofree double *weights = g_new0(double, tw_recording_n_signals(recording));
    weights[index] = 1;
    gboolean pair = signal->pair[0] != TW_NO_ELECTRODE;
    TwDerivation *derivation =
        from_weights(recording, weights, pair ? signal->pair[0] : signal->electrode, signal->pair[1]);
    derivation->kind = signal->kind;
    if (pair)
        derivation->name =
            g_strjoin("-", tw_electrode_name(signal->pair[0]), tw_electrode_name(signal->pair[1]), NULL);
    else if (tw_recording_find_electrode(recording, signal->electrode) == (int)index)
        derivation->name = g_strdup(tw_electrode_name(signal->electrode));
    else if (g_ascii_strcasecmp(signal->label, "ECG ECG") == 0 &&
             tw_recording_find_label(recording, "ECG") < 0 &&
             find_kind(recording, TW_SIGNAL_ECG) == (int)index)
        derivation->name = g_strdup("ECG"); /* EDF+ puts a signal's type before its name */
    else
        derivation->name = g_strdup(signal->label);
    return derivation;
}

static TwDerivation *between(const TwRecording *recording, TwElectrode active, const char *against)
{
    g_autofree double *weights = g_new0(double, tw_recording_n_signals(recording) + 1);
    g_autofree char *word = g_ascii_strup(against, -1);
    TwElectrode reference = tw_electrode_from_name(word);
    gboolean found = reference != TW_NO_ELECTRODE
                         ? add_across(recording, active, reference, 1, weights)
                         : add_against_mean(recording, active, averaged_by(recording, active, word), weights);
    g_autoptr(TwDerivation) derivation = found ? from_weights(recording, weights, active, reference) : NULL;
    if (!derivation || derivation->n_terms == 0)
        return NULL;
    derivation->name = g_strjoin("-", tw_electrode_name(active),
                                 reference == TW_NO_ELECTRODE ? word : tw_electrode_name(reference), NULL);
    return g_steal_pointer(&derivation);
}

/* Any two signals by label, such as the ends of a depth electrode or of a 10-10 chain. */
static TwDerivation *between_labels(const TwRecording *recording, const char *name)
{
    for (const char *dash = strchr(name, '-'); dash; dash = strchr(dash + 1, '-')) {
        g_autofree char *before = g_strndup(name, dash - name);
        const char *labels[] = {before, dash + 1};
        int ends[2];
        for (int i = 0; i < 2; i++) {
            ends[i] = tw_recording_find_electrode(recording, tw_electrode_from_name(labels[i]));
            ends[i] = ends[i] < 0 ? tw_recording_find_label(recording, labels[i]) : ends[i];
        }
        if (ends[0] < 0 || ends[1] < 0 || ends[0] == ends[1])
            continue;
        g_autofree double *weights = g_new0(double, tw_recording_n_signals(recording));
        weights[ends[0]] = 1;
        weights[ends[1]] = -1;
        const TwSignal *first = tw_recording_signal(recording, ends[0]);
        TwDerivation *derivation = from_weights(recording, weights, first->electrode,
                                                tw_recording_signal(recording, ends[1])->electrode);
        derivation->kind = first->kind;
        derivation->name = g_strdup(name);
        return derivation;
    }
    return NULL;
}

TwDerivation *tw_derivation_new(const TwRecording *recording, const char *name, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(name, "-", 2);
    TwElectrode active = parts[0] ? tw_electrode_from_name(g_strstrip(parts[0])) : TW_NO_ELECTRODE;
    const char *against = parts[0] && parts[1] ? g_strstrip(parts[1]) : NULL;
    TwDerivation *derivation =
        active != TW_NO_ELECTRODE && against ? between(recording, active, against) : NULL;
    if (derivation)
        return derivation;

    int signal = against ? -1 : tw_recording_find_electrode(recording, active);
    if (signal < 0)
        signal = tw_recording_find_label(recording, name);
    if (signal < 0 && (g_ascii_strcasecmp(name, "ECG") == 0 || g_ascii_strcasecmp(name, "EKG") == 0))
        signal = find_kind(recording, TW_SIGNAL_ECG);
    derivation =
        signal >= 0 ? tw_derivation_new_for_signal(recording, signal) : between_labels(recording, name);
    if (derivation)
        return derivation;

    TwElectrodeSet known = known_electrodes(recording);
    TwElectrode ends[] = {active, tw_electrode_from_name(against)};
    for (int i = 0; known && i < 2; i++) {
        if (ends[i] != TW_NO_ELECTRODE && !(known & TW_ELECTRODE_BIT(ends[i])))
            name = tw_electrode_name(ends[i]);
    }
    g_autofree char *shown = g_utf8_make_valid(name, -1);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("The recording has no signal for “%s”."), shown);
    return NULL;
}

void tw_derivation_free(TwDerivation *derivation)
{
    if (!derivation)
        return;
    g_free(derivation->name);
    g_free(derivation->terms);
    g_free(derivation);
}

GPtrArray *tw_derivations_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)tw_derivation_free);
}
