/* A model's opinion of one recording. */
#pragma once

#include "analysis/screening/model.h"

typedef struct {
    TwScreenModel *model;
    const char *label;                   /* the deepest that the recording reached */
    guint n_levels;                      /* how many it reached */
    double probabilities[TW_MAX_LEVELS]; /* of each level's positive label */
    GArray *findings;                    /* TwScreenFinding of the top level, the weightiest first */
    GPtrArray *warnings;
} TwOpinion;

/* `age_years` may be NAN. Refuses a recording that lacks the electrodes or the length, without naming it. */
TwOpinion *tw_screen_predict(TwScreenModel *model, TwRecording *recording, double age_years,
                             const TwProgress *progress, GError **error);
void tw_opinion_free(TwOpinion *opinion);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwOpinion, tw_opinion_free)

/* The side, 0 or 1, taken at a level that was reached. */
guint tw_opinion_side(const TwOpinion *opinion, guint level);

/* How far the top level lies from its threshold, in a sentence: "Fairly sure: 82% likely to be “Normal”." */
char *tw_opinion_sureness(const TwOpinion *opinion);
