/* Text from outside, in whatever encoding it was saved. */
#pragma once

#include <gio/gio.h>

/* A whole file as UTF-8: by its byte-order mark, else UTF-16 or UTF-8 where it is valid, else the likeliest
 * legacy code page. Refuses what is not text; `name` opens the message. */
char *tw_text_decode(GBytes *bytes, const char *name, GError **error);

/* A short field, such as a label or an annotation, as UTF-8. Never fails. */
char *tw_text_decode_field(const char *field, gsize length);
