/* A running session: the case, the score bar, and beside them the question or the feedback.
 * It ends with the action "train.leave". */
#pragma once

#include "app/shell/workspace.h"
#include "study/teaching/training.h"

#define TW_TYPE_SESSION_PAGE (tw_session_page_get_type())
G_DECLARE_FINAL_TYPE(TwSessionPage, tw_session_page, TW, SESSION_PAGE, AdwBin)

/* For the workspace's rater and study. With `plan` NULL it resumes their unfinished session. */
GtkWidget *tw_session_page_new(TwWorkspace *workspace, const TwPlan *plan);
