#include "app/traces/case-fit.h"

void tw_case_fit_apply(TwCaseFit *fit, TwTraceSettings *settings, TwLegibility needed)
{
    TwPageStyle style = tw_trace_settings_get_style(settings);
    if (!fit->scaled)
        fit->own_uv_per_mm = style.uv_per_mm;
    if (!fit->notched)
        fit->own_notch_hz = style.filters.notch_hz;

    double uv_per_mm = fit->own_uv_per_mm;
    /* A reader who likes larger traces than the usual keeps them on cases of ordinary voltage. */
    fit->scaled = needed.uv_per_mm > MAX(uv_per_mm, tw_page_style_default().uv_per_mm);
    while (fit->scaled && uv_per_mm < MIN(needed.uv_per_mm, TW_SENSITIVITY_MAX))
        uv_per_mm = tw_sensitivity_step(uv_per_mm, 1);
    fit->notched = needed.notch_hz > 0 && needed.notch_hz != fit->own_notch_hz;
    double notch_hz = fit->notched ? needed.notch_hz : fit->own_notch_hz;

    if (uv_per_mm != style.uv_per_mm)
        g_object_set(settings, "sensitivity", uv_per_mm, NULL);
    if (notch_hz != style.filters.notch_hz)
        g_object_set(settings, "notch", notch_hz, NULL);
}
