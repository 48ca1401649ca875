/* One trainee's session on one scale: it hands out cases, stores each score at once, and resumes after a
 * restart. It is reference counted. Cases may be prepared on a worker, one call at a time, while another
 * thread scores. */
#pragma once

#include "study/store/sessions.h"
#include "study/teaching/collections.h"
#include "study/teaching/shown-case.h"

#define TW_ROUND_LENGTH 20 /* of a test, and between two summaries in practice */

typedef struct {
    TwScale scale;
    TwSessionMode mode;
    gboolean own_recordings; /* rather than built-in cases. A pack always gives its own cases */
    gboolean planted;        /* with own recordings: planted transients too */
    gboolean by_record;      /* the paper's exercise: five segments of one record, judged by their mean */
    guint32 seed;
    char collection[TW_COLLECTION_NAME_SIZE]; /* with own recordings: which; "" for all */
} TwPlan;

/* One case as it was scored. */
typedef struct {
    TwCase *eeg_case;
    int score;
    TwStandard standard;
    gboolean repeat;
} TwResult;

typedef struct TwTraining TwTraining;

/* Whether a plan would draw on this stored case, were it in the plan's collection. */
gboolean tw_plan_takes(const TwPlan *plan, const TwStudy *study, const TwCase *eeg_case);

/* Both read the rater's history, so call them on a worker. */
TwTraining *tw_training_start(TwStudy *study, const char *rater, const TwPlan *plan, GError **error);
TwTraining *tw_training_resume(TwStudy *study, const TwStoredSession *session, GError **error);
/* The rater's last session on either scale if it is unfinished, else NULL. `plan` may be NULL. */
TwStoredSession *tw_training_find_unfinished(TwStudy *study, const char *rater, TwPlan *plan);

TwTraining *tw_training_ref(TwTraining *training);
void tw_training_unref(TwTraining *training);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwTraining, tw_training_unref)

const TwPlan *tw_training_plan(const TwTraining *training);
const char *tw_training_rater(const TwTraining *training);
TwStudy *tw_training_study(const TwTraining *training);
guint tw_training_length(const TwTraining *training); /* 0 for no end */

/* The case after those handed out so far, which need not have been scored yet. NULL without an error when
 * there are no more. Cases that cannot be opened are passed over, with a warning. */
TwShownCase *tw_training_next(TwTraining *training, GPtrArray *warnings, GError **error);

/* Cases are scored in the order in which they were handed out. The score is on disk on return. */
gboolean tw_training_score(TwTraining *training, const TwShownCase *shown, int score, double response_s,
                           const char *montage, GError **error);
/* Mends a slip on the case scored last, while its standard is still withheld. */
gboolean tw_training_correct(TwTraining *training, int score, const char *montage, GError **error);
/* TwResult, in order. For the thread that scores. */
const GArray *tw_training_results(const TwTraining *training);

/* A similar case that the standard scores as the trainee scored this one, or nearly; failing that a simulated
 * one. Having been shown with its answer, it is never asked afterwards. */
TwShownCase *tw_training_contrast(TwTraining *training, const TwShownCase *shown, int score, GError **error);

gboolean tw_training_finish(TwTraining *training, GError **error);
