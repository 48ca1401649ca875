/* A case that has been scored, with its feedback, in a window of its own. */
#pragma once

#include "app/shell/workspace.h"

/* With the score of the workspace's rater, if there is one. */
void tw_case_window_show(GtkWidget *parent, TwWorkspace *workspace, const char *case_id);
/* With this score. */
void tw_case_window_show_score(GtkWidget *parent, TwWorkspace *workspace, const char *case_id, double score);
