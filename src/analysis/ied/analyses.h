/* The analyses of Bagheri et al. (2017), on any panel. The selected features and the curves come with
 * tw_ied_train(). */
#pragma once

#include "analysis/ied/training.h"

/* The feature of a family that follows the panel most closely, by Spearman's correlation. Strings are static.
 */
typedef struct {
    const char *family;                               /* "dwt" */
    const char *title;                                /* translated */
    const char *score_feature, *disagreement_feature; /* NULL, with a NAN, when undefined */
    double score_rho, disagreement_rho;
} TwIedCorrelation;

/* A TwIedCorrelation for each family. Quick. */
GArray *tw_ied_correlate_families(const TwIedPanel *panel, const TwIedOptions *options, GError **error);

typedef enum { TW_IED_INPUT_RAW, TW_IED_INPUT_ALL, TW_IED_INPUT_SELECTED, TW_IED_N_INPUTS } TwIedInput;

const char *tw_ied_input_id(TwIedInput input);
const char *tw_ied_input_title(TwIedInput input); /* translated */

typedef struct {
    double rmse[TW_IED_N_NORMALIZATIONS][TW_IED_N_INPUTS];
} TwIedComparison;

/* Validated error of the mean score from the raw waveform, all features and the selected ones. */
gboolean tw_ied_compare_inputs(const TwIedPanel *panel, const TwIedOptions *options,
                               TwIedComparison *comparison, const TwProgress *progress, GError **error);

/* Validated error in predicting the mean of some of the raters: those with `members[rater]` set. Call it with
 * the best-agreeing group of each size for the error by panel size. `spread` is the RMSE's deviation over
 * folds. */
gboolean tw_ied_group_error(const TwIedPanel *panel, const gboolean *members, const TwIedOptions *options,
                            double *rmse, double *spread, const TwProgress *progress, GError **error);
