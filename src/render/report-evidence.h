/* What a report's item rests on: a spectrum and a head map. */
#pragma once

#include "analysis/report/report.h"
#include "render/theme.h"

/* The report must have measurements. The spectrum is that of the mirror pair which shows the item best. */
void tw_report_draw_spectrum(cairo_t *cr, const TwTheme *theme, const TwReport *report, TwItem item, double x,
                             double y, double width, double height);
/* The amplitude of the item's rhythm or band, with the active electrodes ringed. */
void tw_report_draw_map(cairo_t *cr, const TwTheme *theme, const TwReport *report, TwItem item, double x,
                        double y, double width, double height);

/* The start of the measured segment to look at for the item. */
double tw_report_evidence_s(const TwReport *report, TwItem item);
