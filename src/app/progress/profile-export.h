#pragma once

#include "app/shell/workspace.h"
#include "render/raters/profile-figures.h"

/* Asks where, saves the profiles as one PDF on a worker, and tells the user how it went. `name` is the
 * suggested name without its extension. */
void tw_profiles_export(GtkWidget *owner, TwWorkspace *workspace, TwProfileFigures *const *profiles,
                        guint count, const char *name);
