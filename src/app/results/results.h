/* The results of the workspace's study, for Educator to host: every rater's profile, agreement, top scorers
 * and disputed cases. It has its own switches for page and scale, scrolls by itself, follows "study-changed",
 * and computes only while it is on screen. */
#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_results_new(TwWorkspace *workspace);
