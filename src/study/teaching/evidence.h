/* What the engine finds in a case, in enough detail to explain its score. */
#pragma once

#include "analysis/ied/model.h"
#include "analysis/organization/organization.h"
#include "study/store/cases.h"

/* The scoring functions in force. Wherever one is asked for, NULL means those shipped. */
typedef struct {
    TwIedModel *ied; /* NULL for the shipped model */
    TwOrganizationFunction organization;
    gboolean own_organization; /* built from the study's panel */
} TwEngine;

/* Those that the study built from its panel, else those shipped. */
TwEngine *tw_engine_for_study(TwStudy *study, GError **error);
void tw_engine_free(TwEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwEngine, tw_engine_free)

typedef struct {
    double power_uv2[TW_N_BINS];
    TwBandParameters bands[TW_N_BANDS];
    TwOrganizationScore published; /* its terms are the ones that people are profiled on */
    double opinion;                /* by the function in force, before it is held within the scale */
} TwBackgroundEvidence;

/* Plain data. The case's task says which member holds. */
typedef union {
    TwBackgroundEvidence background;
    TwIedEvent event;
} TwEvidence;

/* Over the mean spectrum of some segments. `channel` names a side; NULL takes the mean of both. */
gboolean tw_evidence_of_segments(const TwEngine *engine, TwRecording *recording, const char *channel,
                                 const double *starts_s, guint n_segments, TwBackgroundEvidence *evidence,
                                 GError **error);

/* As if the segments had been measured together. */
TwBackgroundEvidence tw_evidence_average(const TwEngine *engine, const TwBackgroundEvidence *segments,
                                         guint count);

/* Sets the terms and the engine's scores of a case that lies at `time_s`. `evidence` may be NULL. */
gboolean tw_evidence_of_case(const TwEngine *engine, TwCase *eeg_case, TwRecording *recording, double time_s,
                             TwEvidence *evidence, GError **error);

/* The points that a cue of the organization scale adds to the published function's intercept. */
double tw_cue_contribution(const TwBackgroundEvidence *evidence, guint cue);
