#include "study/panel/panel-standard.h"

#include "stats/descriptive.h"
#include "stats/top-scorers.h"
#include "study/panel/panel-scores.h"

#include <glib/gi18n.h>
#include <math.h>

void tw_panel_standard_free(TwPanelStandard *standard)
{
    g_clear_pointer(&standard->model, g_bytes_unref);
    g_free(standard->observed);
    g_free(standard->predicted);
    g_array_unref(standard->by_size);
    g_clear_pointer(&standard->ied, tw_ied_training_free);
    g_clear_pointer(&standard->families, g_array_unref);
    g_free(standard->comparison);
    g_free(standard);
}

/* Each rater's mean over some cases; NAN for those who are no members. NULL `members` is everyone. */
static double *mean_by_rater(const TwPanelScores *panel, guint first, guint end, const gboolean *members)
{
    double *means = g_new(double, panel->n_experts + 1);
    g_autofree double *given = g_new(double, end - first);
    for (guint rater = 0; rater <= panel->n_experts; rater++) {
        for (guint i = first; i < end; i++)
            given[i - first] = tw_panel_scores_row(panel, i)[rater];
        means[rater] = !members || members[rater] ? tw_mean(given, end - first) : NAN;
    }
    return means;
}

/* A row for each side of a record, as in the paper. `spreads`, which may be NULL, gains the raters' SD for
 * each. */
static GArray *average_records(const TwPanelScores *panel, const gboolean *members, GArray *spreads)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(TwScoredRecord));
    for (guint first = 0, end; first < panel->cases->len; first = end) {
        end = tw_record_side_end(panel->cases, first);
        g_autofree double *means = mean_by_rater(panel, first, end, members);
        TwScoredRecord row = {.panel_mean = tw_mean(means, panel->n_experts + 1),
                              .record = panel->recordings[first]};
        TwBackgroundEvidence record = tw_record_evidence(NULL, panel->evidence + first, end - first);
        memcpy(row.bands, record.bands, sizeof row.bands);
        g_array_append_val(rows, row);
        double spread = tw_standard_deviation(means, panel->n_experts);
        if (spreads)
            g_array_append_val(spreads, spread);
    }
    return rows;
}

static gboolean build_organization(TwPanelStandard *standard, const TwPanelScores *panel,
                                   const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) spreads = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) rows = average_records(panel, NULL, spreads);
    standard->n_rows = rows->len;
    standard->observed = g_new(double, rows->len);
    standard->predicted = g_new(double, rows->len);
    for (guint i = 0; i < rows->len; i++)
        standard->observed[i] = g_array_index(rows, TwScoredRecord, i).panel_mean;
    TwOrganizationFit *fit = &standard->organization;
    if (!tw_organization_fit((TwScoredRecord *)(gpointer)rows->data, rows->len, fit, standard->predicted,
                             progress, error))
        return FALSE;
    standard->model = tw_organization_function_to_bytes(&fit->function);
    standard->rmse = fit->validated_rmse;
    standard->shipped_rmse = fit->published_rmse;
    standard->constant_rmse = fit->constant_rmse;
    standard->rater_sd = tw_mean((double *)(gpointer)spreads->data, spreads->len);
    return TRUE;
}

static void add_ied_baselines(TwPanelStandard *standard, const TwPanelScores *panel)
{
    guint count = panel->cases->len;
    g_autofree double *spreads = g_new(double, count);
    double squares = 0;
    for (guint i = 0; i < count; i++) {
        spreads[i] = tw_standard_deviation(tw_panel_scores_row(panel, i), panel->n_experts);
        squares += pow(((TwCase *)panel->cases->pdata[i])->engine_score - standard->observed[i], 2);
    }
    standard->shipped_rmse = sqrt(squares / count);
    standard->constant_rmse = tw_standard_deviation(standard->observed, count);
    standard->rater_sd = tw_mean(spreads, count);
}

static gboolean build_ied(TwPanelStandard *standard, const TwIedPanel *events, const TwIedOptions *options,
                          const TwProgress *progress, GError **error)
{
    standard->ied = tw_ied_train(events, options, progress, error);
    standard->families = standard->ied ? tw_ied_correlate_families(events, options, error) : NULL;
    if (!standard->families)
        return FALSE;
    const TwIedOutcome *outcome = &standard->ied->score;
    standard->model = tw_ied_model_to_bytes(standard->ied->model);
    standard->n_rows = events->n_events;
    standard->observed = g_memdup2(outcome->observed, events->n_events * sizeof(double));
    standard->predicted = g_memdup2(outcome->predicted, events->n_events * sizeof(double));
    standard->rmse = outcome->validation.rmse;
    return TRUE;
}

static TwTopScorers *find_top_scorers(const TwPanelScores *panel, const TwProgress *progress, GError **error)
{
    g_autoptr(GArray) given = g_array_new(FALSE, FALSE, sizeof(TwRating));
    for (guint i = 0; i < panel->cases->len; i++)
        for (guint expert = 0; expert < panel->n_experts; expert++) {
            double score = tw_panel_scores_row(panel, i)[expert];
            if (isnan(score))
                continue;
            TwRating rating = {i, expert, (guint)tw_scale_round(panel->scale, score) - 1};
            g_array_append_val(given, rating);
        }
    const TwRatings ratings = {(TwRating *)(gpointer)given->data, given->len, panel->cases->len,
                               panel->n_experts, tw_scale_info(panel->scale)->n_points};
    TwProgress silent = tw_progress_silent(progress);
    return tw_top_scorers(&ratings, TW_SEARCH_AUTOMATIC, &silent, error);
}

/* A group that scored too little has no error; only cancelling stops the rest. */
static TwGroupError group_error(const TwPanelScores *panel, const TwGroup *group, const TwIedPanel *events,
                                const TwIedOptions *options, const TwProgress *progress)
{
    TwGroupError result = {group->size, group->ac2_linear, NAN, NAN};
    g_autofree gboolean *members = g_new0(gboolean, panel->n_experts + 1);
    for (guint i = 0; i < group->size; i++)
        members[group->raters[i]] = TRUE;
    if (panel->scale == TW_SCALE_IED) {
        if (!tw_ied_group_error(events, members, options, &result.rmse, &result.spread, progress, NULL))
            result.rmse = result.spread = NAN;
        return result;
    }
    g_autoptr(GArray) rows = average_records(panel, members, NULL);
    TwOrganizationFit fit;
    if (tw_organization_fit((TwScoredRecord *)(gpointer)rows->data, rows->len, &fit, NULL, progress, NULL))
        result.rmse = fit.validated_rmse;
    return result;
}

static gboolean add_sizes(TwPanelStandard *standard, const TwPanelScores *panel, const TwIedPanel *events,
                          const TwIedOptions *options, const TwProgress *progress, GError **error)
{
    if (panel->n_experts < 3)
        return TRUE;
    g_autoptr(TwTopScorers) top = find_top_scorers(panel, progress, error);
    if (!top)
        return FALSE;
    standard->sizes_approximate = top->approximate;
    for (guint i = 0; i < top->groups->len; i++) {
        TwProgress part =
            tw_progress_part(progress, (double)i / top->groups->len, (i + 1.0) / top->groups->len);
        TwGroupError one =
            group_error(panel, &g_array_index(top->groups, TwGroup, i), events, options, &part);
        if (!tw_progress_step(&part, 1, error))
            return FALSE;
        g_array_append_val(standard->by_size, one);
    }
    TwGroupError all = {panel->n_experts, NAN, standard->rmse, NAN};
    g_array_append_val(standard->by_size, all);
    return TRUE;
}

static gboolean build(TwPanelStandard *standard, const TwPanelScores *panel, const TwIedOptions *options,
                      gboolean thorough, const TwProgress *progress, GError **error)
{
    TwProgress fitting = tw_progress_part(progress, 0, thorough ? 0.1 : 1);
    TwProgress comparing = tw_progress_part(progress, 0.1, 0.6), sizing = tw_progress_part(progress, 0.6, 1);
    if (panel->scale == TW_SCALE_ORGANIZATION)
        return build_organization(standard, panel, &fitting, error) &&
               (!thorough || add_sizes(standard, panel, NULL, NULL, &sizing, error));

    g_autofree TwIedEvent *measured = g_new(TwIedEvent, panel->cases->len);
    for (guint i = 0; i < panel->cases->len; i++)
        measured[i] = panel->evidence[i].event;
    const TwIedPanel events = {panel->cases->len, panel->n_experts + 1, measured, panel->recordings,
                               panel->scores};
    if (!build_ied(standard, &events, options, &fitting, error))
        return FALSE;
    add_ied_baselines(standard, panel);
    if (!thorough)
        return TRUE;
    standard->comparison = g_new(TwIedComparison, 1);
    return tw_ied_compare_inputs(&events, options, standard->comparison, &comparing, error) &&
           add_sizes(standard, panel, &events, options, &sizing, error);
}

TwPanelStandard *tw_panel_standard_build(TwStudy *study, TwScale scale, const TwBuildOptions *options,
                                         GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    TwProgress measuring = tw_progress_part(progress, 0, 0.1), building = tw_progress_part(progress, 0.1, 1);
    g_autoptr(TwPanelScores) panel = tw_panel_scores_load(study, scale, warnings, &measuring, error);
    if (!panel)
        return NULL;
    g_autoptr(TwPanelStandard) standard = g_new(TwPanelStandard, 1);
    *standard = (TwPanelStandard){.scale = scale,
                                  .n_experts = panel->n_experts,
                                  .n_cases = panel->cases->len,
                                  .n_recordings = panel->n_recordings,
                                  .by_size = g_array_new(FALSE, FALSE, sizeof(TwGroupError))};
    g_autofree char *title = tw_study_title(study);
    TwIedOptions ied_options = TW_IED_DEFAULT_OPTIONS;
    ied_options.seed = options->seed;
    ied_options.source = title;
    return build(standard, panel, &ied_options, options->thorough, &building, error)
               ? g_steal_pointer(&standard)
               : NULL;
}

gboolean tw_panel_standard_is_better(const TwPanelStandard *standard)
{
    return standard->rmse < standard->shipped_rmse && standard->rmse < standard->constant_rmse;
}

char *tw_panel_standard_verdict(const TwPanelStandard *standard)
{
    if (!(standard->rmse < standard->constant_rmse))
        return g_strdup(_(
            "It predicts the panel no better than one score for every case. It needs more cases, or more varied ones."));
    if (tw_panel_standard_is_better(standard))
        return g_strdup_printf(
            _("On recordings that it has not seen, it misses the panel’s mean by %.2f points, against %.2f for the built-in standard."),
            standard->rmse, standard->shipped_rmse);
    return g_strdup_printf(
        _("The built-in standard follows this panel at least as well: it misses their mean by %.2f points, against %.2f for this one."),
        standard->shipped_rmse, standard->rmse);
}
