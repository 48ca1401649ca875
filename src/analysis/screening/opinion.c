#include "analysis/screening/opinion.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

static void clear_finding(gpointer data)
{
    TwScreenFinding *finding = data;
    g_free(finding->name);
    g_free(finding->title);
    g_free(finding->detail);
}

static int weightier_first(gconstpointer a, gconstpointer b)
{
    double first = fabs(((const TwScreenFinding *)a)->weight),
           second = fabs(((const TwScreenFinding *)b)->weight);
    return (first < second) - (first > second);
}

guint tw_opinion_side(const TwOpinion *opinion, guint level)
{
    return opinion->probabilities[level] >= opinion->model->levels[level].threshold;
}

TwOpinion *tw_screen_predict(TwScreenModel *model, TwRecording *recording, double age_years,
                             const TwProgress *progress, GError **error)
{
    const TwMethod *method = tw_method(model->recipe.method);
    g_autoptr(TwOpinion) opinion = g_new0(TwOpinion, 1);
    opinion->model = tw_screen_model_ref(model);
    opinion->warnings = tw_warnings_new();
    opinion->findings = g_array_new(FALSE, FALSE, sizeof(TwScreenFinding));
    g_array_set_clear_func(opinion->findings, clear_finding);

    g_autofree float *row = g_new(float, method->width(&model->recipe));
    if (!method->measure(recording, &model->recipe, row, opinion->warnings, progress, error))
        return NULL;
    if (model->recipe.uses_ages && isnan(age_years))
        tw_warn(opinion->warnings, _("No age was given, so the mean age of the normal group is assumed."));

    for (guint side = 1; side == 1 && opinion->n_levels < model->n_levels; opinion->n_levels++) {
        guint i = opinion->n_levels;
        opinion->probabilities[i] =
            method->probability(model->levels[i].fitted, row, age_years, i == 0 ? opinion->findings : NULL);
        side = tw_opinion_side(opinion, i);
        opinion->label = model->levels[i].labels[side];
    }
    g_array_sort(opinion->findings, weightier_first);
    return g_steal_pointer(&opinion);
}

void tw_opinion_free(TwOpinion *opinion)
{
    if (!opinion)
        return;
    tw_screen_model_unref(opinion->model);
    g_array_unref(opinion->findings);
    g_ptr_array_unref(opinion->warnings);
    g_free(opinion);
}

char *tw_opinion_sureness(const TwOpinion *opinion)
{
    double threshold = opinion->model->levels[0].threshold;
    guint side = tw_opinion_side(opinion, 0);
    double room = side ? 1 - threshold : threshold;
    double margin = fabs(opinion->probabilities[0] - threshold) / fmax(room, 0.01);
    const char *word = margin >= 0.8 ? _("Confident") : margin >= 0.4 ? _("Fairly sure") : _("Unsure");
    /* No model knows enough to say 0 or 100. */
    double percent = CLAMP(100 * (side ? opinion->probabilities[0] : 1 - opinion->probabilities[0]), 1, 99);
    return g_strdup_printf(_("%s: %.0f%% likely to be “%s”."), word, percent,
                           tw_label_title(opinion->model->levels[0].labels[side]));
}
