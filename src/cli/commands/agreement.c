#include "cli/command.h"
#include "cli/estimate-json.h"
#include "render/raters/agreement-figures.h"
#include "runtime/warnings.h"
#include "study/scores/scores-study.h"
#include "study/scores/scores-table.h"

#include <glib/gi18n.h>

#define MOST_PRINTED_PAIRS 200

static char *categories_option, *scale_option;
static gboolean top_scorers_option, approximate_option;

static const GOptionEntry options[] = {
    {"categories", 0, 0, G_OPTION_ARG_STRING, &categories_option,
     N_("The scale in its order, used or not (default: the scores that occur)"), "1,2,3,4,5"},
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_option,
     N_("Which scores of a study, or the scale of a table"), "organization|ied|screening"},
    {"top-scorers", 0, 0, G_OPTION_ARG_NONE, &top_scorers_option,
     N_("Find the best-agreeing group of each size"), NULL},
    {"approximate", 0, 0, G_OPTION_ARG_NONE, &approximate_option,
     N_("Search for them quickly, without trying every group"), NULL},
    {NULL}};

static const TwTask TASKS[] = {TW_TASK_ORGANIZATION, TW_TASK_IED, TW_TASK_SCREENING};

/* Without a task, the one with the most scores. */
static TwScores *load_study(const char *path, TwTask task, GPtrArray *warnings, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(path, error);
    g_autoptr(TwScores) best = NULL;
    TwTask chosen = task;
    guint n_scored = 0;
    for (guint i = 0; study && i < G_N_ELEMENTS(TASKS); i++) {
        if (task != TW_ANY_TASK && task != TASKS[i])
            continue;
        g_autoptr(TwScores) scores = tw_scores_from_study(study, TASKS[i], error);
        if (!scores)
            return NULL;
        n_scored += scores->entries->len > 0;
        if (scores->entries->len > (best ? best->entries->len : 0)) {
            g_clear_pointer(&best, tw_scores_free);
            best = g_steal_pointer(&scores);
            chosen = TASKS[i];
        }
    }
    if (study && !best)
        tw_refuse(error, _("%s: the study holds no such scores."), path);
    if (n_scored > 1)
        tw_warn(warnings,
                _("The study has scores on several scales. This is “%s”; choose another with --scale."),
                tw_task_id(chosen));
    return g_steal_pointer(&best);
}

/* A study's scores are numbers already; the categories only have to hold them all. */
static gboolean apply_categories(TwScores *scores, char **categories, const char *path, GError **error)
{
    g_array_set_size(scores->points, 0);
    for (char **category = categories; *category; category++) {
        char *end = NULL;
        double point = g_ascii_strtod(*category, &end);
        if (*end || end == *category || scores->points->len == TW_MAX_CATEGORIES)
            return tw_bad_usage(error, _("The category “%s” is not a score of a study."), *category);
        g_array_append_val(scores->points, point);
    }
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        gboolean listed = FALSE;
        for (guint k = 0; k < scores->points->len; k++)
            listed = listed || g_array_index(scores->points, double, k) == floor(entry->score + 0.5);
        if (!listed)
            return tw_refuse(error, _("%s: the score %g by %s is not among the categories."), path,
                             entry->score, tw_scores_rater(scores, entry->rater)->name);
    }
    return TRUE;
}

static gboolean parse_options(TwTask *task, GStrv *categories, GError **error)
{
    for (guint i = 0; scale_option && i < G_N_ELEMENTS(TASKS); i++)
        *task = g_ascii_strcasecmp(scale_option, tw_task_id(TASKS[i])) == 0 ? TASKS[i] : *task;
    if (scale_option && *task == TW_ANY_TASK)
        return tw_bad_usage(error, _("%s takes %s, not “%s”."), "--scale", "organization|ied|screening",
                            scale_option);
    *categories = categories_option ? g_strsplit(categories_option, ",", -1) : NULL;
    gboolean sound = !*categories || **categories;
    for (guint k = 0; *categories && (*categories)[k]; k++) {
        sound = sound && *g_strstrip((*categories)[k]);
        for (guint l = 0; l < MIN(k, TW_MAX_CATEGORIES); l++)
            sound = sound && strcmp((*categories)[k], (*categories)[l]) != 0;
    }
    return sound ||
           tw_bad_usage(error, _("%s takes %s, not “%s”."), "--categories", "1,2,3,…", categories_option);
}

static TwScores *load(const TwCall *call, GError **error)
{
    const char *path = call->arguments[0];
    TwTask task = TW_ANY_TASK;
    g_auto(GStrv) categories = NULL;
    if (!parse_options(&task, &categories, error))
        return NULL;
    if (tw_file_is_study(path)) {
        g_autoptr(TwScores) scores = load_study(path, task, call->warnings, error);
        return scores && (!categories || apply_categories(scores, categories, path, error))
                   ? g_steal_pointer(&scores)
                   : NULL;
    }
    gboolean scaled = !categories && (task == TW_TASK_ORGANIZATION || task == TW_TASK_IED);
    TwScoresRequest request = {.scale = scaled ? tw_scale_info((TwScale)task) : NULL,
                               .categories = (const char *const *)categories,
                               .task = task == TW_ANY_TASK ? NULL : tw_task_id(task)};
    return tw_scores_load(path, &request, call->warnings, error);
}

static void write_pairs(JsonBuilder *json, const TwScores *scores, const GArray *pairs)
{
    tw_json_begin_array(json, "pairs");
    for (guint i = 0; i < pairs->len; i++) {
        const TwPair *pair = &g_array_index(pairs, TwPair, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "a", tw_scores_rater(scores, pair->a)->name);
        tw_json_add_string(json, "b", tw_scores_rater(scores, pair->b)->name);
        tw_json_add_int(json, "shared_items", pair->shared_items);
        tw_json_add_number(json, "ac2_linear", pair->ac2_linear);
        tw_json_add_stuart_maxwell(json, pair->stuart_maxwell);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void write_top_scorers(JsonBuilder *json, const TwScores *scores, const TwTopScorers *top)
{
    tw_json_add_bool(json, "approximate", top->approximate);
    tw_json_add_int(json, "groups_tried", (gint64)top->groups_tried);
    tw_json_begin_array(json, "top_scorers");
    for (guint i = 0; i < top->groups->len; i++) {
        const TwGroup *group = &g_array_index(top->groups, TwGroup, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_int(json, "size", group->size);
        tw_json_begin_array(json, "raters");
        for (guint j = 0; j < group->size; j++)
            tw_json_add_string(json, NULL, tw_scores_rater(scores, group->raters[j])->name);
        json_builder_end_array(json);
        tw_json_add_number(json, "ac2_linear", group->ac2_linear);
        tw_json_add_number(json, "rest_ac2_linear", group->rest_ac2_linear);
        tw_json_add_int(json, "shared_items", group->shared_items);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void write_coefficients(JsonBuilder *json, const TwScores *scores, const TwEstimate *estimates)
{
    tw_json_add_int(json, "items", scores->items->len);
    tw_json_add_int(json, "raters", scores->raters->len);
    tw_json_add_int(json, "ratings", scores->entries->len);
    if (scores->words)
        tw_json_add_strings(json, "categories", scores->words);
    else
        tw_json_add_numbers(json, "categories", (const double *)scores->points->data, scores->points->len);
    tw_json_begin_object(json, "coefficients");
    for (TwCoefficient coefficient = 0; coefficient < TW_N_COEFFICIENTS; coefficient++)
        tw_json_add_estimate(json, tw_coefficient_id(coefficient), estimates[coefficient]);
    json_builder_end_object(json);
}

/* Takes over the sheet. */
static void print_sheet(TwSheet *sheet)
{
    g_autofree char *text = tw_sheet_to_text(sheet);
    if (tw_sheet_rows(sheet) > 0)
        g_print("\n%s", text);
    tw_sheet_unref(sheet);
}

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwScores) scores = load(call, error);
    if (!scores)
        return FALSE;
    g_autofree TwRatings *ratings = tw_scores_ratings(scores);
    g_autoptr(TwTopScorers) top = NULL;
    if (top_scorers_option || approximate_option) {
        top = tw_top_scorers(ratings, approximate_option ? TW_SEARCH_APPROXIMATE : TW_SEARCH_AUTOMATIC,
                             call->progress, error);
        if (!top)
            return FALSE;
        g_autofree char *search = tw_top_scorers_describe(top);
        if (top->approximate)
            tw_warn(call->warnings, "%s", search);
    }
    TwEstimate estimates[TW_N_COEFFICIENTS];
    tw_agreement_all(ratings, estimates);
    if (isnan(estimates[TW_PERCENT].value))
        tw_warn(call->warnings,
                _("No case has been scored by two raters, so there is no agreement to measure."));
    gboolean too_many = ratings->n_raters > TW_MAX_COMPARED_RATERS;
    g_autoptr(GArray) pairs =
        too_many ? g_array_new(FALSE, FALSE, sizeof(TwPair)) : tw_agreement_pairs(ratings);
    if (too_many)
        tw_warn(call->warnings, _("Pairs are compared among %u raters at most."), TW_MAX_COMPARED_RATERS);
    if (call->json) {
        write_coefficients(call->json, scores, estimates);
        write_pairs(call->json, scores, pairs);
        if (top)
            write_top_scorers(call->json, scores, top);
        return TRUE;
    }
    g_print(_("Cases: %u. Raters: %u. Scores: %u.\n"), scores->items->len, scores->raters->len,
            scores->entries->len);
    print_sheet(tw_coefficients_sheet(estimates));
    if (pairs->len <= MOST_PRINTED_PAIRS)
        print_sheet(tw_pairs_sheet(scores, pairs));
    else
        g_print("\n%s\n", _("There are too many pairs to print; --json lists them."));
    if (top)
        print_sheet(tw_top_scorers_sheet(scores, top));
    return TRUE;
}

const TwCommand tw_command_agreement = {
    "agreement", "SCORES.csv|STUDY", N_("Measure the agreement among raters"), 1, 1, options, run};
