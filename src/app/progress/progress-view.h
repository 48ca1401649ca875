#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_progress_view_new(TwWorkspace *workspace);
