/* López et al.'s nearest neighbours: on the scores in both classes' subspaces, each class under its own
 * metric. */
#include "analysis/screening/subspaces.h"
#include "analysis/screening/supervector.h"
#include "stats/neighbours.h"

static const char *const count_keys[] = {"negative_recordings", "positive_recordings"};
static const char *const point_keys[] = {"negative_points", "positive_points"};

typedef struct {
    TwSubspaces *subspaces;
    guint neighbours;
    int counts[2];
    float *points[2];
    TwCloud *clouds[2];
} Fitted;

static void fitted_free(gpointer data)
{
    Fitted *fitted = data;
    tw_subspaces_free(fitted->subspaces);
    for (guint side = 0; side < 2; side++) {
        g_free(fitted->points[side]);
        tw_cloud_free(fitted->clouds[side]);
    }
    g_free(fitted);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Fitted, fitted_free)

static void make_clouds(Fitted *fitted, const TwRecipe *recipe)
{
    guint dimensions = 2 * fitted->subspaces->dimensions;
    for (guint side = 0; side < 2; side++) {
        double shrinkage = (double)dimensions / (dimensions + fitted->counts[side]);
        fitted->clouds[side] =
            tw_cloud_new(fitted->points[side], fitted->counts[side], dimensions, shrinkage);
    }
    /* With more neighbours than it has recordings, a class could never win every vote. */
    fitted->neighbours = MIN(recipe->neighbours, MIN(fitted->counts[0], fitted->counts[1]));
}

static gpointer fit(const TwExamples *examples, const TwRecipe *recipe, double *threshold,
                    const TwProgress *progress, GError **error)
{
    g_autoptr(Fitted) fitted = g_new0(Fitted, 1);
    g_autofree float *scores = NULL;
    fitted->subspaces = tw_subspaces_fit(examples, recipe->dimensions, &scores);
    gsize dimensions = 2 * fitted->subspaces->dimensions;
    for (int side = 0; side < 2; side++)
        fitted->points[side] = g_new(float, tw_examples_count_class(examples, side) * dimensions);
    for (guint i = 0; i < examples->count; i++) {
        guint side = examples->positive[i];
        memcpy(fitted->points[side] + fitted->counts[side]++ * dimensions, scores + i * dimensions,
               dimensions * sizeof *scores);
    }
    make_clouds(fitted, recipe);
    return tw_progress_step(progress, 1, error) ? g_steal_pointer(&fitted) : NULL;
}

static double probability(gconstpointer data, const float *row, double age_years, GArray *findings)
{
    const Fitted *fitted = data;
    g_autofree float *scores = tw_subspaces_project(fitted->subspaces, row);
    return tw_neighbours_vote(fitted->clouds, scores, fitted->neighbours);
}

static void write_fitted(gconstpointer data, JsonBuilder *json)
{
    const Fitted *fitted = data;
    tw_subspaces_write(fitted->subspaces, json);
    for (guint side = 0; side < 2; side++)
        tw_json_add_packed(json, point_keys[side], fitted->points[side],
                           (gsize)fitted->counts[side] * 2 * fitted->subspaces->dimensions);
}

static gpointer read_fitted(JsonObject *object, const TwRecipe *recipe, GError **error)
{
    g_autoptr(Fitted) fitted = g_new0(Fitted, 1);
    fitted->subspaces = tw_subspaces_read(object, tw_supervector_width(recipe), recipe->dimensions, error);
    if (!fitted->subspaces)
        return NULL;
    for (guint side = 0; side < 2; side++) {
        if (!tw_json_get_int(object, count_keys[side], 2, TW_LABELS_MAX_RECORDINGS, &fitted->counts[side],
                             error))
            return NULL;
        fitted->points[side] = tw_json_get_packed(
            object, point_keys[side], (gsize)fitted->counts[side] * 2 * fitted->subspaces->dimensions, error);
        if (!fitted->points[side])
            return NULL;
    }
    make_clouds(fitted, recipe);
    return g_steal_pointer(&fitted);
}

const TwMethod tw_knn_method = {
    tw_supervector_prepare,
    tw_supervector_width,
    tw_supervector_measure,
    fit,
    probability,
    write_fitted,
    read_fitted,
    fitted_free,
};
