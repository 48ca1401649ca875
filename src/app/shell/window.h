/* The main window: four views on one workspace. */
#pragma once

#include "app/shell/workspace.h"

#define TW_TYPE_WINDOW (tw_window_get_type())
G_DECLARE_FINAL_TYPE(TwWindow, tw_window, TW, WINDOW, AdwApplicationWindow)

TwWindow *tw_window_new(GtkApplication *application);
TwWorkspace *tw_window_get_workspace(TwWindow *self);
/* Shows that view and returns it; NULL for Review while no recording is open. */
GtkWidget *tw_window_show_view(TwWindow *self, const char *name);

/* Recordings, studies and packs. Each recording after the first gets a window of its own. A file that cannot
 * be read is reported and changes nothing. */
void tw_window_open(TwWindow *self, const char *const *paths);

void tw_window_install_actions(GtkWidgetClass *widget_class);
void tw_window_accept_drops(TwWindow *self);
