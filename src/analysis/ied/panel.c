/* A panel as a table of numbers. */
#include "analysis/ied/fit.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"
#include "stats/folds.h"

#include <glib/gi18n.h>
#include <math.h>

#define DEFAULT_MOST_FEATURES 60
#define NU 0.5
#define PORTABLE_NU 0.25 /* fewer support vectors: a smaller and quicker model */

gboolean tw_ied_panel_check(const TwIedPanel *panel, GError **error)
{
    if (panel->n_events > TW_IED_MAX_EVENTS)
        return tw_refuse(error, _("There are %u events, and a model is trained on at most %d"),
                         panel->n_events, TW_IED_MAX_EVENTS);
    g_autofree double *means = g_new(double, panel->n_events), *spreads = g_new(double, panel->n_events);
    g_autofree guint *recordings = g_new(guint, panel->n_events);
    guint n_scored = 0;
    double low = INFINITY, high = -INFINITY;
    tw_ied_panel_summarise(panel, NULL, means, spreads);
    for (guint i = 0; i < panel->n_events; i++)
        if (!isnan(means[i])) {
            recordings[n_scored++] = panel->recordings[i];
            low = MIN(low, means[i]);
            high = MAX(high, means[i]);
        }
    if (n_scored < TW_IED_MIN_EVENTS)
        return tw_refuse(
            error, _("Too few scored events to train and validate a model: %u, where at least %d are needed"),
            n_scored, TW_IED_MIN_EVENTS);
    if (tw_folds_count_groups(n_scored, recordings, NULL, 0) < TW_IED_MIN_RECORDINGS)
        return tw_refuse(
            error,
            _("All the events come from one recording, but a model is validated on recordings that it has not seen"));
    if (high - low < 1e-6)
        return tw_refuse(error, _("Every event has the same score, so there is nothing to learn"));
    return TRUE;
}

void tw_ied_panel_summarise(const TwIedPanel *panel, const gboolean *members, double *means, double *spreads)
{
    g_autofree double *scores = g_new(double, panel->n_raters);
    for (gsize event = 0; event < panel->n_events; event++) {
        for (guint rater = 0; rater < panel->n_raters; rater++)
            scores[rater] = !members || members[rater] ? panel->scores[event * panel->n_raters + rater] : NAN;
        means[event] = tw_mean(scores, panel->n_raters);
        spreads[event] = tw_standard_deviation(scores, panel->n_raters);
    }
}

TwIedTable *tw_ied_table_new(const TwIedPanel *panel, const TwIedOptions *options, guint families,
                             const TwProgress *progress, GError **error)
{
    if (!tw_ied_panel_check(panel, error))
        return NULL;
    g_autoptr(TwIedTable) table = g_new(TwIedTable, 1);
    *table = (TwIedTable){panel->n_events, panel->recordings, .nu = options->portable ? PORTABLE_NU : NU,
                          .seed = options->seed};
    if (!families) {
        families = TW_IED_PAPER_FAMILIES | TW_IED_FAMILY_BIT(TW_IED_FAMILY_CUE) |
                   TW_IED_FAMILY_BIT(TW_IED_FAMILY_CONTEXT);
        families &= ~TW_IED_FAMILY_BIT(options->dual_tree ? TW_IED_FAMILY_DWT : TW_IED_FAMILY_DTCWT);
        table->n_kept = TW_IED_N_CUES + (options->portable ? TW_IED_N_CONTEXT : 0);
        table->most = MIN(options->max_features ? options->max_features : DEFAULT_MOST_FEATURES,
                          TW_IED_MOST_INPUTS / 2);
    }
    table->features = tw_ied_features_of(families, options->portable);
    table->values =
        tw_ied_extract_table(table->features, (TwIedPreparation){options->normalization, options->portable},
                             panel->events, panel->n_events, progress, error);
    return table->values ? g_steal_pointer(&table) : NULL;
}

void tw_ied_table_free(TwIedTable *table)
{
    g_array_unref(table->features);
    g_free(table->values);
    g_free(table);
}
