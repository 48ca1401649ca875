/* What Review shows until a recording is open: the two ways to begin, and recent files. */
#pragma once

#include <adwaita.h>

#define TW_TYPE_WELCOME (tw_welcome_get_type())
G_DECLARE_FINAL_TYPE(TwWelcome, tw_welcome, TW, WELCOME, AdwBin)

GtkWidget *tw_welcome_new(void);
