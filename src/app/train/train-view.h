#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_train_view_new(TwWorkspace *workspace);

/* Goes straight to a case: of the session in hand, of the rater's unfinished one, or else a built-in one. */
void tw_train_view_start(GtkWidget *view);
