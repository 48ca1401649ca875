#include "analysis/ied/cue.h"

#include "analysis/ied/measures.h"
#include "stats/logistic.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
    const char *id, *title;
} cues[TW_IED_N_CUES] = {
    {"sharpness", N_("Sharpness")}, {"duration", N_("Duration")},     {"asymmetry", N_("Asymmetry")},
    {"slow_wave", N_("Slow wave")}, {"disruption", N_("Disruption")}, {"field", N_("Field")},
};

const char *tw_ied_cue_id(TwIedCue cue)
{
    return cues[cue].id;
}
const char *tw_ied_cue_title(TwIedCue cue)
{
    return _(cues[cue].title);
}
/* 0 at 0, a half at `met`, and on towards 1. */
static double saturating(double value, double met)
{
    double square = value > 0 ? value * value : 0;
    return square / (square + met * met);
}

void tw_ied_grade_cues(TwIedEvent *event)
{
    const TwIedShape *shape = &event->shape;
    const double *context = event->context;
    double duration_s = shape->end.offset_s - shape->start.offset_s;
    double steepest = MAX(shape->rise_uv_per_ms, shape->fall_uv_per_ms);

    event->cues[TW_IED_SHARPNESS] =
        tw_logistic(2.4 * (context[TW_IED_POINTEDNESS] - log(0.22)) + 0.9 * log(steepest / 1.2));
    event->cues[TW_IED_DURATION] = saturating(fabs(log(duration_s / shape->background_wave_s)), log(1.6));
    event->cues[TW_IED_ASYMMETRY] =
        saturating(fabs(log(shape->rise_uv_per_ms / shape->fall_uv_per_ms)), log(1.35));
    event->cues[TW_IED_SLOW_WAVE] =
        saturating(shape->slow_wave_uv / (0.7 * shape->background_uv + 0.15 * shape->amplitude_uv), 0.75);
    event->cues[TW_IED_DISRUPTION] = tw_logistic(2.4 * log(shape->amplitude_uv / shape->background_uv / 1.8) +
                                                 0.8 * (context[TW_IED_OVER_BEFORE] - log(1.8)));
    /* An echo of something larger elsewhere has no field of its own, and the eyes are no source in the brain.
     */
    event->cues[TW_IED_FIELD] = saturating(shape->smoothness, 0.42) / saturating(1, 0.42) *
                                tw_logistic(8 * (context[TW_IED_SHARE] - 0.45)) *
                                (1 - 0.9 * context[TW_IED_OCULAR]);
}

static char *describe_field(const TwIedEvent *event)
{
    if (event->context[TW_IED_OCULAR] > 0.5)
        return g_strdup(_("Largest at the eyes"));
    if (event->context[TW_IED_SHARE] < 0.5)
        return g_strdup(_("Larger elsewhere"));
    return g_strdup_printf(_("Neighbours follow by %.0f%%"), 100 * event->shape.smoothness);
}

char *tw_ied_describe_cue(const TwIedEvent *event, TwIedCue cue)
{
    const TwIedShape *shape = &event->shape;
    switch (cue) {
    case TW_IED_SHARPNESS:
        if (event->cues[TW_IED_SHARPNESS] < TW_IED_CUE_MET)
            return g_strdup_printf(_("Blunt; %.1f µV/ms"), MAX(shape->rise_uv_per_ms, shape->fall_uv_per_ms));
        return g_strdup_printf(_("Slope of %.1f µV/ms"), MAX(shape->rise_uv_per_ms, shape->fall_uv_per_ms));
    case TW_IED_DURATION:
        return g_strdup_printf(_("%.0f ms; others %.0f ms"),
                               1000 * (shape->end.offset_s - shape->start.offset_s),
                               1000 * shape->background_wave_s);
    case TW_IED_ASYMMETRY:
        if (shape->rise_uv_per_ms >= shape->fall_uv_per_ms)
            return g_strdup_printf(_("Rise %.1f× as steep"), shape->rise_uv_per_ms / shape->fall_uv_per_ms);
        return g_strdup_printf(_("Fall %.1f× as steep"), shape->fall_uv_per_ms / shape->rise_uv_per_ms);
    case TW_IED_SLOW_WAVE:
        if (shape->slow_wave_uv < TW_IED_FLOOR_UV)
            return g_strdup(_("No slow wave"));
        return g_strdup_printf(_("%.0f µV for %.0f ms"), shape->slow_wave_uv,
                               1000 * (shape->slow_end.offset_s - shape->end.offset_s));
    case TW_IED_DISRUPTION:
        return g_strdup_printf(_("%.0f µV; others %.0f µV"), shape->amplitude_uv, shape->background_uv);
    default:
        return describe_field(event);
    }
}
