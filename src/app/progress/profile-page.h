/* One rater's profile on a page that scrolls: headline numbers, advice with its cases, charts and tables. */
#pragma once

#include "app/shell/workspace.h"
#include "render/raters/profile-figures.h"

/* `case_ids` has the id of the case for each observation's `item`. The page keeps none of the last three. */
GtkWidget *tw_profile_page_new(TwWorkspace *workspace, const TwProfileFigures *figures,
                               const GArray *observations, const char *const *case_ids);
