#pragma once

#include <gio/gio.h>

/* The settings of a schema in data/: NULL for the application's own, "review" for TW_APP_ID ".review".
 * Borrowed. They live in a key file under the user's configuration folder, so they need no session bus. */
GSettings *tw_settings(const char *section);

/* Puts every setting that has been used back to its default. */
void tw_settings_reset(void);
