/* What each way of classifying recordings provides. Training, validation and model files are common to all.
 */
#pragma once

#include "analysis/screening/examples.h"
#include "recording/recording.h"

/* Something that drove a verdict. */
typedef struct {
    char *name;           /* a key */
    char *title, *detail; /* translated */
    double weight;        /* its part of the log odds; above 0 it speaks for the positive label */
} TwScreenFinding;

typedef struct {
    /* Settles what the recipe leaves to the recordings' headers. May be NULL. */
    gboolean (*prepare)(TwRecipe *recipe, const TwLabels *labels, GPtrArray *warnings,
                        const TwProgress *progress, GError **error);

    /* A recording becomes one row of numbers, which depend on no other recording. */
    gsize (*width)(const TwRecipe *recipe);
    gboolean (*measure)(TwRecording *recording, const TwRecipe *recipe, float *row, GPtrArray *warnings,
                        const TwProgress *progress, GError **error);

    /* Learns from the examples alone. `threshold` is 0.5 unless it sets another. */
    gpointer (*fit)(const TwExamples *examples, const TwRecipe *recipe, double *threshold,
                    const TwProgress *progress, GError **error);
    /* Of the positive class. Appends TwScreenFinding to `findings`, which may be NULL. */
    double (*probability)(gconstpointer fitted, const float *row, double age_years, GArray *findings);

    void (*write)(gconstpointer fitted, JsonBuilder *json);
    gpointer (*read)(JsonObject *object, const TwRecipe *recipe, GError **error);
    GDestroyNotify free;
} TwMethod;

extern const TwMethod tw_best_method, tw_forest_method, tw_knn_method, tw_triage_method;

static inline const TwMethod *tw_method(TwMethodId id)
{
    return (const TwMethod *[]){&tw_best_method, &tw_forest_method, &tw_knn_method, &tw_triage_method}[id];
}
