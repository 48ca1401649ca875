#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_educator_view_new(TwWorkspace *workspace);
