/* The recordings and studies opened lately. */
#pragma once

#include <gio/gio.h>

void tw_recent_add(const char *path);
/* Paths, newest first. */
GStrv tw_recent_list(void);
/* Replaces the menu's items with one for each path, which activates win.open-path. */
void tw_recent_fill_menu(GMenu *menu);
