#include "analysis/screening/tuning.h"

#include <glib/gi18n.h>
#include <math.h>

#define BIT(method) (1u << (method))
#define CEPSTRAL (BIT(TW_METHOD_FOREST) | BIT(TW_METHOD_KNN))

typedef enum { WHOLE, WHOLE_UP_TO_CLASS_SIZE, PENALTY, CHANNEL } Kind;

typedef struct {
    const char *name, *title;
    guint methods;
    Kind kind;
    gsize offset;
    guint count;
    double values[TW_TUNING_MAX_POINTS];
} Setting;

static const char *const channels[] = {"T5-O1", "T6-O2", "P3-O1", "T3-T5", "C3-P3", "F4-C4", "Fp1-F7"};

static const Setting settings[] = {
    {"trees",
     N_("Trees"),
     BIT(TW_METHOD_FOREST),
     WHOLE,
     offsetof(TwRecipe, trees),
     7,
     {1, 3, 5, 10, 20, 50, 100}},
    {"neighbours",
     N_("Neighbours"),
     BIT(TW_METHOD_KNN),
     WHOLE_UP_TO_CLASS_SIZE,
     offsetof(TwRecipe, neighbours),
     8,
     {1, 3, 5, 10, 15, 20, 40, 60}},
    {"dimensions",
     N_("Dimensions"),
     CEPSTRAL,
     WHOLE_UP_TO_CLASS_SIZE,
     offsetof(TwRecipe, dimensions),
     8,
     {1, 2, 5, 10, 15, 20, 40, 86}},
    {"channel", N_("Channel"), CEPSTRAL, CHANNEL, 0, G_N_ELEMENTS(channels)},
    {"penalty", N_("Penalty"), BIT(TW_METHOD_BEST), PENALTY, 0, 6, {0.003, 0.01, 0.03, 0.1, 0.3, 1}},
    {"classical_features",
     N_("Classical features"),
     BIT(TW_METHOD_TRIAGE),
     WHOLE,
     offsetof(TwRecipe, n_classical),
     6,
     {1, 2, 4, 7, 10, 15}},
    {"new_features",
     N_("New features"),
     BIT(TW_METHOD_TRIAGE),
     WHOLE,
     offsetof(TwRecipe, n_new),
     5,
     {0, 1, 3, 5, 8}},
};

void tw_tuning_curve_free(TwTuningCurve *curve)
{
    g_free(curve);
}

static double error_of(const TwDataset *dataset, const TwLevel *level, const TwRecipe *recipe,
                       const TwProgress *progress)
{
    g_autoptr(TwExamples) examples = tw_examples_new(dataset, level);
    if (!tw_screen_can_validate(examples, level, recipe->seed, NULL))
        return NAN;
    g_autoptr(TwScreenValidation) validation = tw_screen_validate(examples, recipe, progress, NULL);
    return validation ? tw_confusion_error(validation->confusion) : NAN;
}

/* NAN where the recordings do not allow the setting, or once the work is cancelled. */
static double error_at(const TwDataset *dataset, const TwLevel *level, TwRecipe recipe,
                       const Setting *setting, guint point, const TwProgress *progress)
{
    if (setting->kind == CHANNEL) {
        g_strlcpy(recipe.channel, channels[point], sizeof recipe.channel);
        TwLabels labels = {"", dataset->count, dataset->items};
        g_autoptr(TwDataset) other = tw_dataset_measure(&labels, &recipe, NULL, progress, NULL);
        return other ? error_of(other, level, &recipe, progress) : NAN;
    }
    if (setting->kind == WHOLE_UP_TO_CLASS_SIZE) {
        g_autoptr(TwExamples) examples = tw_examples_new(dataset, level);
        guint smaller =
            MIN(tw_examples_count_class(examples, FALSE), tw_examples_count_class(examples, TRUE));
        if (setting->values[point] >= smaller)
            return NAN;
    }
    if (setting->kind == PENALTY)
        recipe.penalty = setting->values[point];
    else
        G_STRUCT_MEMBER(int, &recipe, setting->offset) = (int)setting->values[point];
    return error_of(dataset, level, &recipe, progress);
}

gboolean tw_screen_tune(const TwDataset *dataset, const TwLevel *level, const TwRecipe *recipe,
                        GPtrArray *curves, const TwProgress *progress, GError **error)
{
    const Setting *end = settings + G_N_ELEMENTS(settings);
    TwProgress silent = tw_progress_silent(progress);
    double total = 0, done = 0;
    for (const Setting *setting = settings; setting < end; setting++)
        total += setting->methods & BIT(recipe->method) ? setting->count : 0;

    for (const Setting *setting = settings; setting < end; setting++) {
        if (!(setting->methods & BIT(recipe->method)))
            continue;
        TwTuningCurve *curve = g_new(TwTuningCurve, 1);
        *curve = (TwTuningCurve){setting->name, _(setting->title)};
        g_ptr_array_add(curves, curve);
        for (guint point = 0; point < setting->count; point++) {
            double share = error_at(dataset, level, *recipe, setting, point, &silent);
            if (!tw_progress_step(progress, ++done / total, error))
                return FALSE;
            if (isnan(share))
                continue;
            curve->values[curve->count] = setting->kind == CHANNEL ? NAN : setting->values[point];
            curve->channels[curve->count] = setting->kind == CHANNEL ? channels[point] : NULL;
            curve->errors[curve->count++] = share;
        }
    }
    return TRUE;
}
