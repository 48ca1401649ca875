/* What is known of a recording or a simulation apart from the engine, and when the engine's score
 * contradicts it. Nobody is taught on such a case. */
#pragma once

#include "simulate/transient.h"
#include "study/teaching/evidence.h"

/* From a labels table. Each is NULL when not given. */
typedef struct {
    char *label, *findings, *eyes, *age;
} TwKnown;

void tw_known_free(TwKnown *known);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwKnown, tw_known_free)

/* For a case's note; NULL when nothing is known. `known` may be NULL, here and below. */
char *tw_known_describe(const TwKnown *known);
gboolean tw_known_abnormal(const TwKnown *known);
gboolean tw_known_eyes_open(const TwKnown *known);

/* Whether a case's note names periodic discharges, which are only a proxy for IEDs. */
gboolean tw_note_names_periodic(const char *note);

/* For a segment or a whole record. */
gboolean tw_background_contradicts(const TwKnown *known, const TwBackgroundEvidence *evidence);
gboolean tw_candidate_contradicts(const TwKnown *known, double score);
gboolean tw_transient_contradicts(const TwSimTransient *transient, double background_uv, double score);

guint tw_count_criteria_met(const TwIedEvent *event);
/* Whether a score goes against the lessons' rule that four criteria favour a discharge. */
gboolean tw_criteria_contradict(const TwIedEvent *event, double score);
