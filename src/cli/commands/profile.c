#include "cli/command.h"
#include "cli/estimate-json.h"
#include "formats/file.h"
#include "render/raters/profile-document.h"
#include "runtime/warnings.h"
#include "study/profile/cohort.h"
#include "study/profile/history.h"
#include "study/scores/scores-measure.h"
#include "study/scores/scores-study.h"
#include "study/scores/scores-table.h"

#include <glib/gi18n.h>

static char *scale_option, *standard_option, *by_option, *pdf_option, **expert_options;

static const GOptionEntry options[] = {
    {"scale", 0, 0, G_OPTION_ARG_STRING, &scale_option, N_("What was scored"), "organization|ied"},
    {"standard", 0, 0, G_OPTION_ARG_STRING, &standard_option,
     N_("What to compare with (default: the experts where they have scored, else the engine)"),
     "engine|panel"},
    {"expert", 0, 0, G_OPTION_ARG_STRING_ARRAY, &expert_options,
     N_("Put this rater on the panel; may be repeated"), N_("NAME")},
    {"by", 0, 0, G_OPTION_ARG_STRING, &by_option, N_("Fit each case, or the means of each record"),
     "segment|record"},
    {"pdf", 0, 0, G_OPTION_ARG_FILENAME, &pdf_option, N_("Also save the profiles as a PDF"), "OUT.pdf"},
    {NULL}};

typedef struct {
    TwScale scale;
    TwAgainst against;
    TwProfileBy by;
} Choices;

static gboolean is(const char *option, const char *value)
{
    return option && g_ascii_strcasecmp(option, value) == 0;
}

static gboolean parse_choices(Choices *choices, GError **error)
{
    if (!scale_option)
        return tw_bad_usage(error, _("Say what was scored: --scale organization or --scale ied."));
    if (!tw_scale_parse(scale_option, &choices->scale, NULL))
        return tw_bad_usage(error, _("%s takes %s, not “%s”."), "--scale", "organization|ied", scale_option);
    if (standard_option && !is(standard_option, "engine") && !is(standard_option, "panel"))
        return tw_bad_usage(error, _("%s takes %s, not “%s”."), "--standard", "engine|panel",
                            standard_option);
    if (by_option && !is(by_option, "segment") && !is(by_option, "record"))
        return tw_bad_usage(error, _("%s takes %s, not “%s”."), "--by", "segment|record", by_option);
    if (pdf_option && !tw_file_has_extension(pdf_option, ".pdf"))
        return tw_bad_usage(error, _("%s: the name must end in .pdf."), pdf_option);
    choices->against = !standard_option                ? TW_AGAINST_BEST
                       : is(standard_option, "engine") ? TW_AGAINST_ENGINE
                                                       : TW_AGAINST_PANEL;
    choices->by = is(by_option, "record") ? TW_BY_RECORD : TW_BY_SEGMENT;
    return TRUE;
}

static TwScores *load(const TwCall *call, const Choices *choices, GError **error)
{
    const char *path = call->arguments[0];
    g_autoptr(TwStudy) study = NULL;
    g_autoptr(TwScores) scores = NULL;
    if (tw_file_is_study(path)) {
        study = tw_study_open(path, error);
        if (study && tw_study_is_blind(study))
            tw_refuse(error, _("%s is a pack without answers. Merge it into its study first."), path);
        else if (study)
            scores = tw_scores_from_study(study, (TwTask)choices->scale, error);
        if (scores && scores->entries->len == 0) {
            tw_refuse(error, _("%s: the study holds no such scores."), path);
            return NULL;
        }
    } else {
        TwScoresRequest request = {.scale = tw_scale_info(choices->scale),
                                   .means = TRUE,
                                   .needs_recordings =
                                       choices->against != TW_AGAINST_PANEL && !expert_options};
        scores = tw_scores_load(path, &request, call->warnings, error);
    }
    for (char **name = expert_options; scores && name && *name; name++) {
        int rater = tw_scores_find_rater(scores, *name);
        if (rater < 0) {
            tw_refuse(error, _("%s has no scores by “%s”."), path, *name);
            return NULL;
        }
        tw_scores_rater(scores, rater)->expert = TRUE;
    }
    if (!scores ||
        !tw_scores_measure(scores, choices->scale, study, path, call->warnings, call->progress, error))
        return NULL;
    return g_steal_pointer(&scores);
}

static void write_coefficients(JsonBuilder *json, const char *key, const TwScaleInfo *info,
                               const TwEstimate *estimates)
{
    tw_json_begin_object(json, key);
    for (guint j = 0; j <= info->n_terms; j++)
        tw_json_add_estimate(json, j ? info->terms[j - 1].id : "intercept", estimates[j]);
    json_builder_end_object(json);
}

static void write_advice(JsonBuilder *json, const TwScores *scores, const TwCohortRater *rater)
{
    const TwProfile *profile = &rater->profile;
    tw_json_begin_array(json, "advice");
    for (const TwAdvice *advice = profile->advice; advice < profile->advice + profile->n_advice; advice++) {
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "cue", tw_advice_cue_id(profile->scale, advice));
        tw_json_add_string(json, "direction", advice->over ? "over" : "under");
        tw_json_add_string(json, "text", advice->text);
        tw_json_add_number(json, "p", advice->p);
        tw_json_begin_array(json, "examples");
        for (guint i = 0; i < advice->n_examples; i++) {
            const TwObservation *example =
                &g_array_index(rater->observations, TwObservation, advice->examples[i]);
            tw_json_begin_object(json, NULL);
            tw_json_add_string(json, "item", tw_scores_item(scores, example->item)->name);
            tw_json_add_number(json, "score", example->score);
            tw_json_add_number(json, "standard", example->standard.score);
            json_builder_end_object(json);
        }
        json_builder_end_array(json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void write_concord(JsonBuilder *json, const TwConcord *concord)
{
    tw_json_add_number(json, "ac2_linear", concord->ac2_linear.value);
    tw_json_add_number(json, "ac2_ci_low", concord->ac2_linear.ci_low);
    tw_json_add_number(json, "ac2_ci_high", concord->ac2_linear.ci_high);
    tw_json_add_number(json, "bias", concord->bias.value);
    tw_json_add_number(json, "rmse", concord->rmse);
}

static void write_detection(JsonBuilder *json, const TwDetection *detection)
{
    tw_json_add_number(json, "accuracy", detection->accuracy);
    tw_json_add_number(json, "sensitivity", detection->sensitivity);
    tw_json_add_number(json, "false_positive_rate", detection->false_positive_rate);
    tw_json_add_number(json, "roc_auc", detection->roc_auc);
    tw_json_begin_array(json, "calibration");
    for (guint k = 0; k < TW_MAX_POINTS; k++)
        tw_json_add_number(json, NULL, detection->calibration[k].value);
    json_builder_end_array(json);
}

static void write_progress(JsonBuilder *json, const TwCohortRater *rater)
{
    TwScale scale = rater->profile.scale;
    g_autoptr(GArray) periods =
        tw_history(scale, (TwObservation *)rater->observations->data, rater->observations->len, 0);
    tw_json_begin_array(json, "progress");
    for (guint i = 0; i < periods->len; i++) {
        const TwPeriod *period = &g_array_index(periods, TwPeriod, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_int(json, "end", period->end);
        tw_json_add_int(json, "items", period->concord.count);
        write_concord(json, &period->concord);
        if (scale == TW_SCALE_IED)
            write_detection(json, &period->detection);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void write_rater(JsonBuilder *json, const TwScores *scores, const TwCohortRater *rater)
{
    const TwProfile *profile = &rater->profile;
    const TwScaleInfo *info = tw_scale_info(profile->scale);
    tw_json_begin_object(json, NULL);
    tw_json_add_string(json, "rater", rater->name);
    tw_json_add_int(json, "items",
                    profile->by == TW_BY_RECORD && profile->n_items ? profile->n_items
                                                                    : profile->concord.count);
    write_coefficients(json, "coefficients", info, profile->coefficients);
    write_coefficients(json, "standard_coefficients", info, profile->standard);
    tw_json_begin_object(json, "differences");
    for (guint cue = 0; cue < info->n_cues; cue++)
        tw_json_add_estimate(json, info->cues[cue].id, profile->cues[cue].difference);
    json_builder_end_object(json);
    write_concord(json, &profile->concord);
    tw_json_begin_array(json, "confusion");
    for (guint k = 0; k < info->n_points; k++) {
        tw_json_begin_array(json, NULL);
        for (guint l = 0; l < info->n_points; l++)
            tw_json_add_int(json, NULL, profile->concord.confusion[k * info->n_points + l]);
        json_builder_end_array(json);
    }
    json_builder_end_array(json);
    tw_json_add_stuart_maxwell(json, profile->concord.stuart_maxwell);
    if (profile->scale == TW_SCALE_IED) {
        TwDetection detection =
            tw_detection((TwObservation *)rater->observations->data, rater->observations->len);
        write_detection(json, &detection);
    }
    tw_json_add_int(json, "repeats", profile->n_repeats);
    tw_json_add_number(json, "self_ac2_linear", profile->self_ac2_linear.value);
    tw_json_add_int(json, "cases_needed", profile->cases_needed);
    write_advice(json, scores, rater);
    write_progress(json, rater);
    json_builder_end_object(json);
}

static void write_cohort(JsonBuilder *json, const TwScores *scores, const TwCohort *cohort)
{
    const TwProfile *standard = &cohort->standard;
    tw_json_begin_object(json, "standard");
    tw_json_add_string(
        json, "source",
        tw_standard_source_id(standard->n_from_panel ? TW_STANDARD_PANEL : TW_STANDARD_ENGINE));
    tw_json_add_int(json, "items", standard->concord.count);
    tw_json_add_int(json, "panel_items", standard->n_from_panel);
    write_coefficients(json, "coefficients", tw_scale_info(standard->scale), standard->standard);
    json_builder_end_object(json);
    tw_json_begin_array(json, "raters");
    for (guint i = 0; i < cohort->raters->len; i++)
        write_rater(json, scores, tw_cohort_rater(cohort, i));
    json_builder_end_array(json);
}

static void print_rater(const TwProfileFigures *figures)
{
    const TwProfile *profile = &figures->profile;
    g_print("\n== %s ==\n", figures->rater);
    for (guint i = 0; i < figures->facts->len; i++) {
        const TwFact *fact = &g_array_index(figures->facts, TwFact, i);
        g_auto(GStrv) lines = g_strsplit(fact->detail, "\n", -1);
        g_autofree char *detail = g_strjoinv(", ", lines);
        g_print("%s: %s  %s\n", fact->title, fact->value, detail);
    }
    g_autofree char *table = tw_sheet_to_text(figures->coefficients);
    g_autofree char *shortfall = tw_profile_shortfall(profile);
    g_print("\n%s", profile->fitted ? table : "");
    for (guint i = 0; i < profile->n_advice; i++) {
        g_autofree char *reason = tw_advice_explain(profile, &profile->advice[i]);
        g_print("* %s\n  %s\n", profile->advice[i].text, reason);
    }
    if (profile->n_advice == 0)
        g_print("%s\n", tw_profile_verdict(profile));
    if (shortfall)
        g_print("%s\n", shortfall);
}

static gboolean run(TwCall *call, GError **error)
{
    Choices choices = {0};
    g_autoptr(TwScores) scores = parse_choices(&choices, error) ? load(call, &choices, error) : NULL;
    if (!scores)
        return FALSE;
    g_autoptr(TwCohort) cohort = tw_cohort_new(scores, choices.scale, choices.against, choices.by);
    g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func((GDestroyNotify)tw_profile_figures_unref);
    guint n_compared = 0;
    for (guint i = 0; i < cohort->raters->len; i++) {
        const TwCohortRater *rater = tw_cohort_rater(cohort, i);
        n_compared += rater->profile.concord.count;
        if (pdf_option || !call->json)
            g_ptr_array_add(figures,
                            tw_profile_figures_new(rater->name, &rater->profile, rater->observations, NULL));
    }
    if (n_compared == 0)
        return tw_refuse(
            error,
            _("%s: no score has a standard to be compared with. The engine needs each case’s recording, and a panel needs a second rater."),
            call->arguments[0]);
    if (pdf_option &&
        !tw_profile_document_save((TwProfileFigures **)figures->pdata, figures->len, pdf_option, error))
        return FALSE;
    if (call->json) {
        write_cohort(call->json, scores, cohort);
        return TRUE;
    }
    g_autofree char *standard = tw_profile_describe_standard(&cohort->standard);
    g_print("%s\n", standard);
    for (guint i = 0; i < figures->len; i++)
        print_rater(figures->pdata[i]);
    return TRUE;
}

const TwCommand tw_command_profile = {"profile",
                                      "SCORES.csv|STUDY",
                                      N_("Compare each rater’s use of the cues with the standard’s"),
                                      1,
                                      1,
                                      options,
                                      run};
