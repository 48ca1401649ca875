/* The tables and charts of a panel study: who has done what, and the analyses behind its standard. */
#pragma once

#include "render/charts/chart.h"
#include "render/charts/sheet.h"
#include "study/panel/panel-standard.h"

/* From tw_panel_work(). Columns that nobody has work in are left out. */
TwSheet *tw_work_sheet(const GPtrArray *works);

typedef struct {
    const char *id;      /* for a file name */
    const char *caption; /* translated; may be NULL */
    TwSheet *sheet;      /* this or `chart` is NULL */
    TwChart *chart;
} TwPanelFigure;

/* TwPanelFigure in reading order, owned by the array. */
GArray *tw_panel_standard_figures(const TwPanelStandard *standard);

/* Saves each into a folder: tables as CSV, charts as PDF. */
gboolean tw_panel_figures_save(const GArray *figures, const char *folder, GError **error);
