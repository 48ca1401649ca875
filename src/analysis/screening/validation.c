#include "analysis/screening/validation.h"

#include "analysis/screening/method.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

/* Each fold at work holds a scaled copy of its rows, so large datasets take one fold at a time. */
#define MAX_VALUES_AT_WORK ((gsize)1 << 28)

typedef struct {
    const TwExamples *examples;
    const TwRecipe *recipe;
    const guint *folds;
    TwProgress silent;
    double *probabilities;
    gboolean *called_positive;
} Run;

gboolean tw_screen_can_validate(const TwExamples *examples, const TwLevel *level, guint32 seed,
                                GError **error)
{
    guint subjects[] = {tw_examples_count_subjects(examples, FALSE),
                        tw_examples_count_subjects(examples, TRUE)};
    guint n_folds = TW_SCREEN_FOLDS, fewer = subjects[1] < subjects[0];
    g_autofree guint *folds = tw_examples_folds(examples, &n_folds, seed);
    if (folds && subjects[fewer] >= TW_SCREEN_MIN_SUBJECTS)
        return TRUE;
    return tw_refuse(error, _("Too few subjects to validate: “%s” has %u, and each class needs at least %u."),
                     level->names[fewer], subjects[fewer], MAX(TW_SCREEN_MIN_SUBJECTS, subjects[fewer] + 1));
}

static gboolean run_fold(gsize fold, guint worker, gpointer data, GError **error)
{
    Run *run = data;
    const TwExamples *examples = run->examples;
    const TwMethod *method = tw_method(run->recipe->method);
    g_autoptr(TwExamples) training = tw_examples_without(examples, run->folds, fold);
    double threshold = 0.5;
    gpointer fitted = method->fit(training, run->recipe, &threshold, &run->silent, error);
    if (!fitted)
        return FALSE;
    for (guint i = 0; i < examples->count; i++) {
        if (run->folds[i] != fold)
            continue;
        double age_years = examples->dataset->items[examples->items[i]].age_years;
        run->probabilities[i] = method->probability(fitted, tw_examples_row(examples, i), age_years, NULL);
        run->called_positive[i] = run->probabilities[i] >= threshold;
    }
    method->free(fitted);
    return TRUE;
}

static gboolean run_folds(Run *run, guint n_folds, const TwProgress *progress, GError **error)
{
    gsize values = run->examples->count * run->examples->dataset->width;
    if (values * MIN(n_folds, tw_parallel_workers()) <= MAX_VALUES_AT_WORK)
        return tw_parallel_for(n_folds, run_fold, run, progress, error);
    for (guint fold = 0; fold < n_folds; fold++) {
        if (!run_fold(fold, 0, run, error) || !tw_progress_step(progress, (fold + 1.0) / n_folds, error))
            return FALSE;
    }
    return TRUE;
}

TwScreenValidation *tw_screen_validate(const TwExamples *examples, const TwRecipe *recipe,
                                       const TwProgress *progress, GError **error)
{
    guint count = examples->count, n_folds = TW_SCREEN_FOLDS;
    g_autofree guint *folds = tw_examples_folds(examples, &n_folds, recipe->seed);
    g_return_val_if_fail(folds, NULL);
    g_autoptr(TwScreenValidation) validation = g_new(TwScreenValidation, 1);
    *validation = (TwScreenValidation){
        count, n_folds, g_memdup2(examples->positive, count * sizeof(gboolean)), g_new(double, count)};
    g_autofree gboolean *called = g_new(gboolean, count);
    Run run = {examples, recipe, folds, tw_progress_silent(progress), validation->probabilities, called};
    if (!run_folds(&run, n_folds, progress, error))
        return NULL;
    for (guint i = 0; i < count; i++)
        tw_confusion_add(&validation->confusion, examples->positive[i], called[i]);
    validation->roc_auc = tw_roc_auc(validation->probabilities, validation->positive, count);
    return g_steal_pointer(&validation);
}

void tw_screen_validation_free(TwScreenValidation *validation)
{
    if (!validation)
        return;
    g_free(validation->positive);
    g_free(validation->probabilities);
    g_free(validation);
}
