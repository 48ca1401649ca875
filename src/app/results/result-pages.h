/* The pages of results. Their rows activate "results.rater" and "results.case" with an index into the scores'
 * raters or items. */
#pragma once

#include "app/results/findings.h"
#include "stats/top-scorers.h"

#include <gtk/gtk.h>

GtkWidget *tw_results_profiles_page(const TwFindings *findings);
GtkWidget *tw_results_agreement_page(const TwFindings *findings);
GtkWidget *tw_results_top_scorers_page(const TwFindings *findings, const TwTopScorers *top);
GtkWidget *tw_results_disputes_page(const TwFindings *findings);

/* Both texts are plain. */
GtkWidget *tw_results_empty_page(const char *title, const char *description);
