/* The background report on one A4 page. */
#pragma once

#include "analysis/report/report.h"

/* `recording` may be NULL. The path's extension gives the format, as for tw_figure_save(). */
gboolean tw_report_save_page(const TwReport *report, const TwRecording *recording, TwLanguage language,
                             const char *path, GError **error);
