/* Plain keys for a whole view. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    const char *trigger; /* "Page_Down|KP_Page_Down", "<Shift>m" */
    const char *action;  /* a detailed name, found from `host`: "train.score(3)" */
} TwViewKey;

/* The keys work while `host` is on screen, wherever the focus is in its window. They yield to text fields and
 * menus, and Enter, and the keys that a focused list or slider moves by, go there first. */
void tw_view_keys_add(GtkWidget *host, const TwViewKey *keys, gsize n_keys);
