/* Warnings are translated sentences, collected in a GPtrArray that owns them.
 * Errors use GIO's domain: G_IO_ERROR_INVALID_DATA for bad input, G_IO_ERROR_CANCELLED, and so on. */
#pragma once

#include <glib.h>

GPtrArray *tw_warnings_new(void);

/* Adds a sentence unless it is there already. `warnings` may be NULL. */
void tw_warn(GPtrArray *warnings, const char *format, ...) G_GNUC_PRINTF(2, 3);
void tw_warn_all(GPtrArray *warnings, const GPtrArray *sentences);

/* Sets an error about bad input and returns FALSE. */
gboolean tw_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
