#include "analysis/screening/training.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MIN_SHARE_WITH_AGE 0.8
#define FEW_SUBJECTS 10

void tw_screen_training_free(TwScreenTraining *training)
{
    if (!training)
        return;
    for (guint i = 0; i < TW_MAX_LEVELS; i++) {
        tw_screen_validation_free(training->validations[i]);
        tw_screen_validation_free(training->classical[i]);
    }
    tw_screen_model_unref(training->model);
    g_ptr_array_unref(training->tuning);
    g_ptr_array_unref(training->refused);
    g_free(training);
}

/* Were ages known for one class only, their absence would tell the classes apart. */
static gboolean has_ages(const TwExamples *examples)
{
    guint known[2] = {0};
    for (guint i = 0; i < examples->count; i++)
        known[examples->positive[i]] += !isnan(examples->dataset->items[examples->items[i]].age_years);
    return known[0] >= MIN_SHARE_WITH_AGE * tw_examples_count_class(examples, FALSE) &&
           known[1] >= MIN_SHARE_WITH_AGE * tw_examples_count_class(examples, TRUE);
}

static gboolean train_level(TwScreenTraining *training, const TwExamples *examples, const TwLevel *plan,
                            const TwProgress *progress, GError **error)
{
    TwScreenModel *model = training->model;
    guint index = model->n_levels;
    TwProgress validating = tw_progress_part(progress, 0, 0.6),
               comparing = tw_progress_part(progress, 0.6, 0.7), fitting = tw_progress_part(progress, 0.7, 1);
    TwScreenValidation *validation = tw_screen_validate(examples, &model->recipe, &validating, error);
    if (!validation)
        return FALSE;
    training->validations[index] = validation;
    if (model->recipe.method == TW_METHOD_TRIAGE) {
        TwRecipe classical = model->recipe;
        classical.n_new = 0;
        training->classical[index] = tw_screen_validate(examples, &classical, &comparing, error);
        if (!training->classical[index])
            return FALSE;
    }

    TwScreenLevel *level = &model->levels[model->n_levels++];
    *level =
        (TwScreenLevel){{g_strdup(plan->names[0]), g_strdup(plan->names[1])},
                        {tw_examples_count_class(examples, FALSE), tw_examples_count_class(examples, TRUE)},
                        0.5,
                        tw_confusion_error(validation->confusion),
                        validation->roc_auc};
    level->fitted =
        tw_method(model->recipe.method)->fit(examples, &model->recipe, &level->threshold, &fitting, error);
    return level->fitted != NULL;
}

/* A lower level with too few subjects is left out. */
static gboolean train_levels(TwScreenTraining *training, const TwDataset *dataset, const GArray *levels,
                             GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    for (guint i = 0; i < levels->len; i++) {
        const TwLevel *plan = &g_array_index(levels, TwLevel, i);
        g_autoptr(TwExamples) examples = tw_examples_new(dataset, plan);
        g_autoptr(GError) cause = NULL;
        TwProgress part = tw_progress_part(progress, (double)i / levels->len, (i + 1.0) / levels->len);
        if (!tw_screen_can_validate(examples, plan, training->model->recipe.seed, &cause))
            tw_warn(warnings, _("The level “%s or %s” was not trained. %s"), plan->names[0], plan->names[1],
                    cause->message);
        else if (!train_level(training, examples, plan, &part, error))
            return FALSE;
    }
    return TRUE;
}

static TwScreenTraining *train_planned(const TwDataset *dataset, const GArray *levels, const char *trained_on,
                                       TwRecipe recipe, GPtrArray *warnings, const TwProgress *progress,
                                       GError **error)
{
    const TwLevel *top = &g_array_index(levels, TwLevel, 0);
    g_autoptr(TwExamples) examples = tw_examples_new(dataset, top);
    g_autoptr(GError) cause = NULL;
    if (!tw_screen_can_validate(examples, top, recipe.seed, &cause)) {
        g_autofree char *why = dataset->refused->len
                                   ? g_strdup_printf(_("Left out: %s"), (char *)dataset->refused->pdata[0])
                                   : NULL;
        tw_refuse(error, "%s: %s%s%s", trained_on, cause->message, why ? " " : "", why ? why : "");
        return NULL;
    }
    if (MIN(tw_examples_count_subjects(examples, FALSE), tw_examples_count_subjects(examples, TRUE)) <
        FEW_SUBJECTS)
        tw_warn(warnings, _("With under %d subjects in a class, the validation figures are rough."),
                FEW_SUBJECTS);
    recipe.uses_ages = recipe.method == TW_METHOD_TRIAGE && has_ages(examples);
    if (recipe.method == TW_METHOD_TRIAGE && !recipe.uses_ages)
        tw_warn(warnings, _("Ages are missing, so the features are plain z-scores, not regressed on age."));

    g_autoptr(TwScreenTraining) training = g_new0(TwScreenTraining, 1);
    training->model = tw_screen_model_new(&recipe, trained_on);
    training->tuning = g_ptr_array_new_with_free_func((GDestroyNotify)tw_tuning_curve_free);
    training->refused = g_ptr_array_ref(dataset->refused);
    return train_levels(training, dataset, levels, warnings, progress, error) ? g_steal_pointer(&training)
                                                                              : NULL;
}

static GArray *plan_levels(const TwLabels *labels, const TwScreenRequest *request, GPtrArray *warnings,
                           GError **error)
{
    if (!tw_recipe_check(&request->recipe, error))
        return NULL;
    return tw_levels_plan(labels, request->positive, request->recipe.method == TW_METHOD_TRIAGE, warnings,
                          error);
}

TwScreenTraining *tw_screen_train_dataset(const TwDataset *dataset, const char *trained_on,
                                          const TwScreenRequest *request, GPtrArray *warnings,
                                          const TwProgress *progress, GError **error)
{
    TwLabels labels = {(char *)trained_on, dataset->count, dataset->items};
    g_autoptr(GArray) levels = plan_levels(&labels, request, warnings, error);
    return levels ? train_planned(dataset, levels, trained_on, request->recipe, warnings, progress, error)
                  : NULL;
}

TwScreenTraining *tw_screen_train(const TwLabels *labels, const TwScreenRequest *request, GPtrArray *warnings,
                                  const TwProgress *progress, GError **error)
{
    TwProgress whole = tw_progress_part(progress, 0, request->tuning ? 0.3 : 1);
    TwProgress preparing = tw_progress_part(&whole, 0, 0.05), measuring = tw_progress_part(&whole, 0.05, 0.6),
               fitting = tw_progress_part(&whole, 0.6, 1), tuning = tw_progress_part(progress, 0.3, 1);
    TwRecipe recipe = request->recipe;
    const TwMethod *method = tw_method(recipe.method);
    g_autoptr(GArray) levels = plan_levels(labels, request, warnings, error);
    if (!levels || (method->prepare && !method->prepare(&recipe, labels, warnings, &preparing, error)))
        return NULL;
    g_autoptr(TwDataset) dataset = tw_dataset_measure(labels, &recipe, warnings, &measuring, error);
    if (!dataset)
        return NULL;
    g_autoptr(TwScreenTraining) training =
        train_planned(dataset, levels, labels->name, recipe, warnings, &fitting, error);
    if (training && request->tuning &&
        !tw_screen_tune(dataset, &g_array_index(levels, TwLevel, 0), &training->model->recipe,
                        training->tuning, &tuning, error))
        return NULL;
    return g_steal_pointer(&training);
}
