/* The tables and charts of a panel study: who has done what, and the analyses behind its standard. */
#pragma once

#include "render/charts/chart.h"
#include "render/charts/sheet.h"
#include "study/panel/panel-standard.h"
#include "study/panel/protocol.h"

/* From tw_panel_work(). Columns that nobody has work in are left out. */
TwSheet *tw_work_sheet(const GPtrArray *works);
/* What a column of that sheet counts for a rater; 0 of 0 where it is no such count. */
TwTally tw_work_sheet_tally(const TwSheet *sheet, const TwRaterWork *work, guint column);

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
