/* Builds a scoring function from a study's experts, as each scale's paper did, and puts it in force. */
#pragma once

#include "analysis/ied/analyses.h"
#include "analysis/organization/panel-fit.h"
#include "study/scale.h"
#include "study/store/cases.h"

typedef struct {
    guint seed;
    gboolean thorough; /* also the error by panel size and, for IEDs, by input and normalisation: minutes */
} TwBuildOptions;

/* For the raters who agree best among all groups of their size. */
typedef struct {
    guint size;
    double ac2_linear;
    double rmse, spread; /* in predicting their mean; `spread`, over folds, may be NAN */
} TwGroupError;

/* Errors are in points, against the panel's mean, on recordings that the function had not seen. */
typedef struct {
    TwScale scale;
    GBytes *model;
    guint n_experts; /* 0 when imported labels were all there was */
    guint n_cases, n_recordings;
    double rmse;
    double shipped_rmse;  /* of the function that comes with Tracewise */
    double constant_rmse; /* of giving everything the mean score */
    double rater_sd;      /* among the experts; NAN with one */

    /* A row is an event, or one side of a record. */
    guint n_rows;
    double *observed, *predicted;

    GArray *by_size; /* TwGroupError; empty unless thorough, with three experts or more */
    gboolean sizes_approximate;

    TwOrganizationFit organization;
    TwIedTraining *ied;
    GArray *families;            /* TwIedCorrelation */
    TwIedComparison *comparison; /* NULL unless thorough */
} TwPanelStandard;

/* From the scores of the raters marked expert, and from imported labels where none of them has scored.
 * It changes nothing in the study. `warnings` may be NULL. */
TwPanelStandard *tw_panel_standard_build(TwStudy *study, TwScale scale, const TwBuildOptions *options,
                                         GPtrArray *warnings, const TwProgress *progress, GError **error);
void tw_panel_standard_free(TwPanelStandard *standard);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPanelStandard, tw_panel_standard_free)

/* Whether it predicts the panel better than both the shipped function and a constant. */
gboolean tw_panel_standard_is_better(const TwPanelStandard *standard);
/* A translated sentence or two on that. */
char *tw_panel_standard_verdict(const TwPanelStandard *standard);
