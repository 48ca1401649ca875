#include "study/standard.h"

#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>

TwStandard tw_standard_from_engine(TwScale scale, double opinion)
{
    const TwScaleInfo *info = tw_scale_info(scale);
    return (TwStandard){.source = TW_STANDARD_ENGINE,
                        .score = CLAMP(opinion, 1, info->n_points),
                        .opinion = opinion,
                        .expected = tw_scale_expected(scale, opinion, info->noise),
                        .spread = info->noise};
}

TwStandard tw_standard_from_summary(TwScale scale, double mean, double sd, guint count)
{
    if (count == 0)
        return (TwStandard){.source = TW_STANDARD_NONE};
    /* A mean of whole, bounded scores is flattened by the panel's own noise already. Adding noise again would
     * tell every member of the panel that they overweight every cue. */
    return (TwStandard){.source = TW_STANDARD_PANEL,
                        .score = mean,
                        .opinion = mean,
                        .expected = mean,
                        .spread = count > 1 ? sd : tw_scale_info(scale)->noise,
                        .n_experts = count};
}

TwStandard tw_standard_from_panel(TwScale scale, const double *scores, guint count)
{
    return tw_standard_from_summary(scale, gsl_stats_mean(scores, 1, count),
                                    count > 1 ? gsl_stats_sd(scores, 1, count) : 0, count);
}

const char *tw_standard_source_id(TwStandardSource source)
{
    if (source == TW_STANDARD_NONE)
        return NULL;
    return source == TW_STANDARD_PANEL ? "panel" : "engine";
}

char *tw_standard_describe(TwScale scale, const TwStandard *standard)
{
    if (standard->source == TW_STANDARD_NONE)
        return g_strdup(_("none"));
    if (standard->source == TW_STANDARD_ENGINE)
        return g_strdup(scale == TW_SCALE_IED ? _("the engine’s model, which is not a panel of experts")
                                              : _("the published function fitted to five neurologists"));
    if (standard->n_experts == 1)
        return g_strdup(_("the panel’s score"));
    return g_strdup_printf(
        ngettext("the mean of a panel of %u", "the mean of a panel of %u", standard->n_experts),
        standard->n_experts);
}
