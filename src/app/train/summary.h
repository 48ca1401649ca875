/* How a round, a test or a session went: agreement, advice, and each case to look at again.
 * Its buttons use the actions "session.next" and "train.leave". */
#pragma once

#include "app/shell/workspace.h"
#include "study/teaching/training.h"

typedef enum {
    TW_AFTER_ROUND, /* the session goes on */
    TW_AFTER_SESSION,
    TW_AFTER_LAST_CASE, /* none is left */
} TwSummaryOccasion;

GtkWidget *tw_summary_new(TwWorkspace *workspace, TwTraining *training, TwSummaryOccasion occasion);
