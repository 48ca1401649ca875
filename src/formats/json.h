/* Short ways to build and to check JSON with json-glib. A NULL `key` adds an element to the open array. */
#pragma once

#include <json-glib/json-glib.h>

void tw_json_begin_object(JsonBuilder *json, const char *key);
void tw_json_begin_array(JsonBuilder *json, const char *key);
void tw_json_add_number(JsonBuilder *json, const char *key, double value); /* null unless finite */
void tw_json_add_int(JsonBuilder *json, const char *key, gint64 value);
void tw_json_add_bool(JsonBuilder *json, const char *key, gboolean value);
void tw_json_add_string(JsonBuilder *json, const char *key, const char *value); /* null for NULL */
void tw_json_add_numbers(JsonBuilder *json, const char *key, const double *values, gsize count);
void tw_json_add_strings(JsonBuilder *json, const char *key, const GPtrArray *strings);
/* Many floats as one base64 string, little-endian. */
void tw_json_add_packed(JsonBuilder *json, const char *key, const float *values, gsize count);

char *tw_json_to_text(JsonBuilder *json, gboolean pretty);

/* Parses an object, in UTF-8 or UTF-16, with or without a byte-order mark. `name` opens any message. */
JsonObject *tw_json_parse(GBytes *bytes, const char *name, GError **error);
JsonObject *tw_json_load(const char *path, GError **error);

/* Each fails with a message that names the key when it is missing or of another type. Pointers are borrowed.
 */
gboolean tw_json_get_number(JsonObject *object, const char *key, double *value, GError **error); /* finite */
gboolean tw_json_get_int(JsonObject *object, const char *key, int min, int max, int *value, GError **error);
const char *tw_json_get_string(JsonObject *object, const char *key, GError **error);
JsonObject *tw_json_get_object(JsonObject *object, const char *key, GError **error);
/* `element_type` is JSON_TYPE_OBJECT, JSON_TYPE_ARRAY, G_TYPE_STRING or G_TYPE_DOUBLE: all must be of it. */
JsonArray *tw_json_get_array(JsonObject *object, const char *key, GType element_type, GError **error);
/* Exactly `count` finite values, newly allocated. */
double *tw_json_get_numbers(JsonObject *object, const char *key, gsize count, GError **error);
float *tw_json_get_packed(JsonObject *object, const char *key, gsize count, GError **error);
