/* López et al.'s random forest, on the scores in both classes' subspaces. */
#include "analysis/screening/subspaces.h"
#include "analysis/screening/supervector.h"
#include "stats/forest.h"

typedef struct {
    TwSubspaces *subspaces;
    TwForest *forest;
} Fitted;

static void fitted_free(gpointer data)
{
    Fitted *fitted = data;
    tw_subspaces_free(fitted->subspaces);
    tw_forest_free(fitted->forest);
    g_free(fitted);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Fitted, fitted_free)

static gpointer fit(const TwExamples *examples, const TwRecipe *recipe, double *threshold,
                    const TwProgress *progress, GError **error)
{
    g_autoptr(Fitted) fitted = g_new0(Fitted, 1);
    g_autofree float *scores = NULL;
    fitted->subspaces = tw_subspaces_fit(examples, recipe->dimensions, &scores);
    fitted->forest =
        tw_forest_grow(scores, examples->positive, examples->count, 2 * fitted->subspaces->dimensions,
                       recipe->trees, recipe->seed, progress, error);
    return fitted->forest ? g_steal_pointer(&fitted) : NULL;
}

static double probability(gconstpointer data, const float *row, double age_years, GArray *findings)
{
    const Fitted *fitted = data;
    g_autofree float *scores = tw_subspaces_project(fitted->subspaces, row);
    return tw_forest_vote(fitted->forest, scores);
}

static void write_fitted(gconstpointer data, JsonBuilder *json)
{
    const Fitted *fitted = data;
    tw_subspaces_write(fitted->subspaces, json);
    tw_forest_write(fitted->forest, json);
}

static gpointer read_fitted(JsonObject *object, const TwRecipe *recipe, GError **error)
{
    g_autoptr(Fitted) fitted = g_new0(Fitted, 1);
    fitted->subspaces = tw_subspaces_read(object, tw_supervector_width(recipe), recipe->dimensions, error);
    if (fitted->subspaces)
        fitted->forest = tw_forest_read(object, 2 * fitted->subspaces->dimensions, error);
    return fitted->forest ? g_steal_pointer(&fitted) : NULL;
}

const TwMethod tw_forest_method = {
    tw_supervector_prepare,
    tw_supervector_width,
    tw_supervector_measure,
    fit,
    probability,
    write_fitted,
    read_fitted,
    fitted_free,
};
