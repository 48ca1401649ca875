#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_train_view_new(TwWorkspace *workspace);
/* For “Start training” and Ctrl+T. */
void tw_train_view_start(GtkWidget *view);
