#include "analysis/segments/states.h"

#include "analysis/organization/bands.h"

#include <math.h>

#define ENDED "\\b(off|end|ends|ended|stop|stops|stopped|post|done)\\b|終了|종료"

static const struct {
    TwArtifact artifact;
    const char *begins, *ends;
    double usual_s; /* how long it lasts when nothing ends it */
    double after_s; /* how long its effect lingers */
} kinds[] = {
    {TW_ARTIFACT_EYES_OPEN,
     "\\beyes?\\W*(are\\W)?open|\\bopen(s|ed)?\\W(\\w+\\W)?eyes|^eo$|augen (auf|offen)|yeux ouverts|ojos abiertos|開眼|개안",
     "\\beyes?\\W*(are\\W)?(clos|shut)|\\bclose[sd]?\\W(\\w+\\W)?eyes|^ec$|augen (zu|geschl)|yeux ferm|ojos cerrados|閉眼|폐안",
     INFINITY, 0},
    {TW_ARTIFACT_PHOTIC, "photic|photo ?stim|\\b(ips|flash|strobe)\\b|光刺激|광자극", NULL, 15, 0},
    {TW_ARTIFACT_HYPERVENTILATION, "hypervent|\\bhvt?\\b|過呼吸|과호흡", NULL, 180, 60},
    {TW_ARTIFACT_ASLEEP, "drows|\\basleep|^sleep$|\\bstage\\W*(n?[1-4]|r|rem)\\b|^(n[1-3]|rem)$|spindle",
     "\\b(awake|wake|alert)\\b|\\bstage\\W*w\\b", 30, 0},
};

/* An end mark this much later still belongs to the last beginning. */
#define LONGEST_PROCEDURE_S 600.0

static void add_kind(GArray *states, guint kind, const GArray *annotations)
{
    g_autoptr(GRegex) begins = g_regex_new(kinds[kind].begins, G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) ends =
        g_regex_new(kinds[kind].ends ? kinds[kind].ends : ENDED, G_REGEX_CASELESS, 0, NULL);
    guint first_open = states->len;
    for (guint i = 0; i < annotations->len; i++) {
        const TwAnnotation *note = &g_array_index(annotations, TwAnnotation, i);
        g_autofree char *text = g_strstrip(g_strdelimit(g_strdup(note->text), "_", ' '));
        gboolean named = g_regex_match(begins, text, 0, NULL);
        if ((named || kinds[kind].ends) && g_regex_match(ends, text, 0, NULL)) {
            for (; first_open < states->len; first_open++) {
                TwSpan *span = &g_array_index(states, TwState, first_open).span;
                double end_s = note->onset_s + kinds[kind].after_s;
                span->end_s =
                    note->onset_s - span->start_s < LONGEST_PROCEDURE_S ? end_s : MIN(span->end_s, end_s);
            }
        } else if (named) {
            double length_s = note->duration_s > 0 ? note->duration_s : kinds[kind].usual_s;
            TwState state = {{note->onset_s, note->onset_s + length_s + kinds[kind].after_s},
                             kinds[kind].artifact};
            /* One with a duration of its own goes before those that an end mark may still close. */
            g_array_insert_val(states, note->duration_s > 0 ? first_open++ : states->len, state);
        }
    }
}

GArray *tw_states_from_annotations(const GArray *annotations)
{
    GArray *states = g_array_new(FALSE, FALSE, sizeof(TwState));
    for (guint kind = 0; annotations->len && kind < G_N_ELEMENTS(kinds); kind++)
        add_kind(states, kind, annotations);
    return states;
}

static guint first_ending_after(const GArray *segments, double time_s)
{
    guint low = 0, high = segments->len;
    while (low < high) {
        guint middle = (low + high) / 2;
        if (g_array_index(segments, TwSegment, middle).start_s + TW_SEGMENT_S > time_s)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

void tw_states_apply(const GArray *states, GArray *segments)
{
    for (guint i = 0; i < states->len; i++) {
        const TwState *state = &g_array_index(states, TwState, i);
        for (guint j = first_ending_after(segments, state->span.start_s); j < segments->len; j++) {
            TwSegment *segment = &g_array_index(segments, TwSegment, j);
            if (segment->start_s >= state->span.end_s)
                break;
            segment->artifacts |= state->artifact;
        }
    }
}
