/* Plain keys for a whole view. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    const char *trigger; /* "Page_Down|KP_Page_Down", "<Shift>m" */
    const char *action;  /* a detailed name, found from `host`: "train.score(3)" */
} TwViewKey;

/* The keys work while `host` is on screen, wherever the focus is in its window. They yield to text fields and
 * menus, and the keys that move about or activate yield to a focused list or slider. */
void tw_view_keys_add(GtkWidget *host, const TwViewKey *keys, gsize n_keys);
