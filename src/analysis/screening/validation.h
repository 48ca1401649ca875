/* Cross-validation by subject. Each fold is fitted afresh, threshold and all. */
#pragma once

#include "analysis/screening/examples.h"
#include "stats/roc.h"

#define TW_SCREEN_MIN_SUBJECTS 3 /* of each class */

typedef struct {
    guint count, n_folds;
    gboolean *positive;
    double *probabilities; /* of each example, from the fold that held it out */
    TwConfusion confusion;
    double roc_auc;
} TwScreenValidation;

/* Whether each class has the subjects that validation needs. */
gboolean tw_screen_can_validate(const TwExamples *examples, const TwLevel *level, guint32 seed,
                                GError **error);

/* The examples must pass tw_screen_can_validate() with the recipe's seed. */
TwScreenValidation *tw_screen_validate(const TwExamples *examples, const TwRecipe *recipe,
                                       const TwProgress *progress, GError **error);
void tw_screen_validation_free(TwScreenValidation *validation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScreenValidation, tw_screen_validation_free)
