/* One rater's scores in a study, as the observations that a profile is made from. */
#pragma once

#include "study/profile/profile.h"
#include "study/store/scores.h"

typedef struct {
    GArray *observations; /* TwObservation, oldest first, with corrections applied */
    GPtrArray *cases;     /* TwCase, indexed by an observation's `item` */
    guint n_withheld;     /* scores of a test that is not finished, which are left out */
} TwTrainee;

/* The panel's where it has scored, else an imported label, else the engine's. `panel` may be NULL. */
TwStandard tw_standard_of_case(const TwCase *eeg_case, const TwPanelScore *panel);

/* The panel is that of the experts other than the rater. Repeats of a mistake after its feedback are left
 * out, since they show memory and not judgement. */
TwTrainee *tw_trainee_load(TwStudy *study, TwScale scale, const char *rater, GError **error);
void tw_trainee_free(TwTrainee *trainee);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwTrainee, tw_trainee_free)
