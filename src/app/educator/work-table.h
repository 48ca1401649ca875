/* Who has done what: a row for each rater, with a check that makes them an expert. */
#pragma once

#include "app/shell/workspace.h"

/* Fills `grid` anew from a list of TwRaterWork. */
void tw_work_table_show(GtkGrid *grid, TwWorkspace *workspace, const GPtrArray *works);
