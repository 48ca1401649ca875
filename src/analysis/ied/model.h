/* Predicts a panel's scores for an event. A model never changes, is reference counted, and serves any number
 * of threads at once. Wherever one is asked for, NULL means the shipped model. */
#pragma once

#include "analysis/ied/event.h"

#define TW_IED_THRESHOLD 3.5

typedef struct TwIedModel TwIedModel;

typedef struct {
    double score;     /* 1 to 5 */
    double unbounded; /* the same before it is held to the scale */
    double
        disagreement; /* standard deviation of a panel's scores; NAN from a model taught by single scores */
} TwIedScore;

TwIedScore tw_ied_score(const TwIedModel *model, const TwIedEvent *event);
/* Several times faster for each event. To save time, one that scores below `least` gets no disagreement. */
void tw_ied_score_all(const TwIedModel *model, const TwIedEvent *events, gsize count, double least,
                      TwIedScore *scores);

/* What it was trained on, in a translated sentence or two of plain text. */
char *tw_ied_model_describe(const TwIedModel *model);

TwIedModel *tw_ied_model_load(const char *path, GError **error);
/* `name` opens any message. */
TwIedModel *tw_ied_model_parse(GBytes *bytes, const char *name, GError **error);
GBytes *tw_ied_model_to_bytes(const TwIedModel *model);

TwIedModel *tw_ied_model_ref(TwIedModel *model);
void tw_ied_model_unref(TwIedModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIedModel, tw_ied_model_unref)
