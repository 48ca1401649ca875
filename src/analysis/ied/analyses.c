#include "analysis/ied/analyses.h"

#include "analysis/ied/fit.h"
#include "stats/descriptive.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
    const char *id, *title;
} inputs[TW_IED_N_INPUTS] = {
    {"raw", N_("Raw waveform")}, {"all", N_("All features")}, {"selected", N_("Selected features")}};

const char *tw_ied_input_id(TwIedInput input)
{
    return inputs[input].id;
}
const char *tw_ied_input_title(TwIedInput input)
{
    return _(inputs[input].title);
}

static void keep_stronger(double rho, const char *feature, double *best_rho, const char **best_feature)
{
    if (!isnan(rho) && !(fabs(*best_rho) >= fabs(rho))) {
        *best_rho = rho;
        *best_feature = feature;
    }
}

GArray *tw_ied_correlate_families(const TwIedPanel *panel, const TwIedOptions *options, GError **error)
{
    g_autoptr(TwIedTable) table =
        tw_ied_table_new(panel, options, TW_IED_FAMILY_BIT(TW_IED_FAMILY_RAW) - 1, NULL, error);
    if (!table)
        return NULL;
    guint count = panel->n_events;
    g_autofree double *means = g_new(double, count), *spreads = g_new(double, count),
                      *column = g_new(double, count);
    tw_ied_panel_summarise(panel, NULL, means, spreads);

    GArray *correlations = g_array_new(FALSE, FALSE, sizeof(TwIedCorrelation));
    for (TwIedFamily family = 0; family < TW_IED_FAMILY_RAW; family++) {
        TwIedCorrelation none = {tw_ied_family_id(family), tw_ied_family_title(family), NULL, NULL, NAN, NAN};
        g_array_append_val(correlations, none);
    }
    for (guint c = 0; c < table->features->len; c++) {
        guint feature = g_array_index(table->features, guint, c);
        TwIedCorrelation *best =
            &g_array_index(correlations, TwIedCorrelation, tw_ied_feature_family(feature));
        for (gsize event = 0; event < count; event++)
            column[event] = table->values[event * table->features->len + c];
        keep_stronger(tw_spearman(column, means, count), tw_ied_feature_name(feature), &best->score_rho,
                      &best->score_feature);
        keep_stronger(tw_spearman(column, spreads, count), tw_ied_feature_name(feature),
                      &best->disagreement_rho, &best->disagreement_feature);
    }
    return correlations;
}

static gboolean validate_mean(const TwIedPanel *panel, const TwIedOptions *options, guint families,
                              TwIedErrors *errors, const TwProgress *progress, GError **error)
{
    TwProgress silent = tw_progress_silent(progress);
    g_autoptr(TwIedTable) table = tw_ied_table_new(panel, options, families, &silent, error);
    if (!table)
        return FALSE;
    g_autofree double *means = g_new(double, panel->n_events), *scratch = g_new(double, panel->n_events);
    tw_ied_panel_summarise(panel, NULL, means, scratch);
    return tw_ied_validate(table, means, 1, 5, scratch, NULL, errors, progress, error);
}

gboolean tw_ied_compare_inputs(const TwIedPanel *panel, const TwIedOptions *options,
                               TwIedComparison *comparison, const TwProgress *progress, GError **error)
{
    const guint unused = TW_IED_FAMILY_BIT(options->dual_tree ? TW_IED_FAMILY_DWT : TW_IED_FAMILY_DTCWT);
    const guint families[TW_IED_N_INPUTS] = {
        [TW_IED_INPUT_RAW] = TW_IED_FAMILY_BIT(TW_IED_FAMILY_RAW),
        [TW_IED_INPUT_ALL] = (TW_IED_FAMILY_BIT(TW_IED_FAMILY_RAW) - 1) & ~unused,
    };
    const double n_steps = TW_IED_N_NORMALIZATIONS * TW_IED_N_INPUTS;
    TwIedOptions varied = *options;
    guint step = 0;
    for (varied.normalization = 0; varied.normalization < TW_IED_N_NORMALIZATIONS; varied.normalization++)
        for (TwIedInput input = 0; input < TW_IED_N_INPUTS; input++, step++) {
            TwProgress part = tw_progress_part(progress, step / n_steps, (step + 1) / n_steps);
            TwIedErrors errors;
            if (!validate_mean(panel, &varied, families[input], &errors, &part, error))
                return FALSE;
            comparison->rmse[varied.normalization][input] = errors.rmse;
        }
    return TRUE;
}

gboolean tw_ied_group_error(const TwIedPanel *panel, const gboolean *members, const TwIedOptions *options,
                            double *rmse, double *spread, const TwProgress *progress, GError **error)
{
    g_autofree double *means = g_new(double, panel->n_events), *spreads = g_new(double, panel->n_events);
    tw_ied_panel_summarise(panel, members, means, spreads);
    TwIedPanel group = {panel->n_events, 1, panel->events, panel->recordings, means};
    TwIedErrors errors;
    if (!validate_mean(&group, options, 0, &errors, progress, error))
        return FALSE;
    *rmse = errors.rmse;
    *spread = errors.rmse_spread;
    return TRUE;
}
