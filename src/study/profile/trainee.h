/* One rater's scores in a study, as the observations that a profile is made from. */
#pragma once

#include "study/profile/profile.h"
#include "study/store/cases.h"

typedef struct {
    GArray *observations; /* TwObservation, oldest first, with corrections applied */
    GPtrArray *cases;     /* TwCase, indexed by an observation's `item` */
    guint n_withheld;     /* scores of a test that is not finished, which are left out */
} TwTrainee;

/* The standard is that of the experts other than the rater, else an imported label, else the engine's. */
TwTrainee *tw_trainee_load(TwStudy *study, TwScale scale, const char *rater, GError **error);
void tw_trainee_free(TwTrainee *trainee);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwTrainee, tw_trainee_free)
