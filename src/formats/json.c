#include "formats/json.h"

#include "formats/file.h"
#include "formats/text.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

/* json-glib parses by recursion, and takes some hundred bytes for each value. */
#define MAX_DEPTH 64
#define MAX_VALUES 2000000

static void name_member(JsonBuilder *json, const char *key)
{
    if (key)
        json_builder_set_member_name(json, key);
}

void tw_json_begin_object(JsonBuilder *json, const char *key)
{
    name_member(json, key);
    json_builder_begin_object(json);
}

void tw_json_begin_array(JsonBuilder *json, const char *key)
{
    name_member(json, key);
    json_builder_begin_array(json);
}

void tw_json_add_number(JsonBuilder *json, const char *key, double value)
{
    name_member(json, key);
    if (!isfinite(value))
        json_builder_add_null_value(json);
    else
        json_builder_add_double_value(json, value);
}

void tw_json_add_int(JsonBuilder *json, const char *key, gint64 value)
{
    name_member(json, key);
    json_builder_add_int_value(json, value);
}

void tw_json_add_bool(JsonBuilder *json, const char *key, gboolean value)
{
    name_member(json, key);
    json_builder_add_boolean_value(json, value);
}

void tw_json_add_string(JsonBuilder *json, const char *key, const char *value)
{
    name_member(json, key);
    if (!value) {
        json_builder_add_null_value(json);
        return;
    }
    g_autofree char *valid = g_utf8_make_valid(value, -1);
    json_builder_add_string_value(json, valid);
}

void tw_json_add_numbers(JsonBuilder *json, const char *key, const double *values, gsize count)
{
    tw_json_begin_array(json, key);
    for (gsize i = 0; i < count; i++)
        tw_json_add_number(json, NULL, values[i]);
    json_builder_end_array(json);
}

void tw_json_add_strings(JsonBuilder *json, const char *key, const GPtrArray *strings)
{
    tw_json_begin_array(json, key);
    for (guint i = 0; strings && i < strings->len; i++)
        tw_json_add_string(json, NULL, strings->pdata[i]);
    json_builder_end_array(json);
}

G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

void tw_json_add_packed(JsonBuilder *json, const char *key, const float *values, gsize count)
{
    g_autofree char *text = g_base64_encode((const guchar *)values, count * sizeof *values);
    tw_json_add_string(json, key, text);
}

/* json-glib 1.6 writes 1e-08 as "1e-08.0", and leaves U+001F in strings unescaped. Neither is JSON. */
static char *repair(const char *text)
{
    GString *out = g_string_sized_new(strlen(text));
    gboolean in_string = FALSE, in_exponent = FALSE;
    for (const char *c = text; *c; c++) {
        if (in_string && *c == '\\' && c[1]) {
            g_string_append_len(out, c++, 2);
        } else if (in_string && (guchar)*c < ' ') {
            g_string_append_printf(out, "\\u%04x", (guint)*c);
        } else if (in_exponent && c[0] == '.' && c[1] == '0') {
            c++;
        } else {
            in_string ^= *c == '"';
            in_exponent = !in_string && (*c == 'e' || (in_exponent && strchr("+-0123456789", *c)));
            g_string_append_c(out, *c);
        }
    }
    return g_string_free(out, FALSE);
}

char *tw_json_to_text(JsonBuilder *json, gboolean pretty)
{
    g_autoptr(JsonNode) root = json_builder_get_root(json);
    g_autofree char *text = json_to_string(root, pretty);
    return repair(text);
}

/* json-glib also takes comments, single quotes and assignments; refusing them keeps this count true. */
static gboolean check_shape(const char *text, const char *name, GError **error)
{
    int depth = 0;
    guint values = 0, line = 1;
    gboolean in_string = FALSE;
    if (text[strspn(text, " \t\r\n")] != '{')
        return tw_refuse(error, _("%s: this is not a JSON object."), name);
    for (const char *c = text; *c; c++) {
        line += *c == '\n';
        if (in_string && *c == '\\' && c[1])
            c++;
        else if (*c == '"')
            in_string = !in_string;
        else if (in_string)
            continue;
        else if (strchr("'/#=;", *c))
            return tw_refuse(error, _("%s, line %u: “%c” has no place here in JSON."), name, line, *c);
        else if (*c == '{' || *c == '[')
            depth++, values++;
        else if (*c == '}' || *c == ']')
            depth--;
        else if (*c == ',')
            values++;
        if (depth > MAX_DEPTH || values > MAX_VALUES)
            return tw_refuse(error, _("%s: the limit is %d values, nested %d deep."), name, MAX_VALUES,
                             MAX_DEPTH);
    }
    if (in_string || depth != 0)
        return tw_refuse(
            error, _("%s: a bracket or quotation mark is not closed; the file may be cut short."), name);
    return TRUE;
}

JsonObject *tw_json_parse(GBytes *bytes, const char *name, GError **error)
{
    g_autofree char *text = tw_text_decode(bytes, name, error);
    if (!text || !check_shape(text, name, error))
        return NULL;
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) cause = NULL;
    if (!json_parser_load_from_data(parser, text, -1, &cause)) {
        const char *where =
            cause->message + (g_str_has_prefix(cause->message, "<data>:") ? strlen("<data>:") : 0);
        tw_refuse(error, _("%s: the JSON is not valid at line %s"), name, where);
        return NULL;
    }
    JsonNode *root = json_parser_get_root(parser);
    if (!root || !JSON_NODE_HOLDS_OBJECT(root)) {
        tw_refuse(error, _("%s: this is not a JSON object."), name);
        return NULL;
    }
    return json_node_dup_object(root);
}

JsonObject *tw_json_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = tw_file_read(path, TW_JSON_MAX_BYTES, error);
    return bytes ? tw_json_parse(bytes, path, error) : NULL;
}

static gboolean holds(JsonNode *node, GType type)
{
    GType held = node ? json_node_get_value_type(node) : G_TYPE_INVALID;
    if (type == G_TYPE_DOUBLE)
        return held == G_TYPE_INT64 || (held == G_TYPE_DOUBLE && isfinite(json_node_get_double(node)));
    if (type == G_TYPE_STRING) /* an escape can spell half a surrogate pair */
        return held == type && g_utf8_validate(json_node_get_string(node), -1, NULL);
    return held == type;
}

static JsonNode *member(JsonObject *object, const char *key, GType type, GError **error)
{
    JsonNode *node = json_object_get_member(object, key);
    if (holds(node, type))
        return node;
    if (!node)
        tw_refuse(error, _("“%s” is missing."), key);
    else if (type == G_TYPE_DOUBLE)
        tw_refuse(error, _("“%s” must be a number."), key);
    else if (type == G_TYPE_STRING)
        tw_refuse(error, _("“%s” must be text in quotation marks."), key);
    else if (type == JSON_TYPE_ARRAY)
        tw_refuse(error, _("“%s” must be a list."), key);
    else
        tw_refuse(error, _("“%s” must be an object."), key);
    return NULL;
}

gboolean tw_json_get_number(JsonObject *object, const char *key, double *value, GError **error)
{
    JsonNode *node = member(object, key, G_TYPE_DOUBLE, error);
    if (node)
        *value = json_node_get_double(node);
    return node != NULL;
}

gboolean tw_json_get_int(JsonObject *object, const char *key, int min, int max, int *value, GError **error)
{
    double number;
    if (!tw_json_get_number(object, key, &number, error))
        return FALSE;
    if (number != floor(number) || number < min || number > max)
        return tw_refuse(error, _("“%s” must be a whole number from %d to %d."), key, min, max);
    *value = (int)number;
    return TRUE;
}

const char *tw_json_get_string(JsonObject *object, const char *key, GError **error)
{
    JsonNode *node = member(object, key, G_TYPE_STRING, error);
    return node ? json_node_get_string(node) : NULL;
}

JsonObject *tw_json_get_object(JsonObject *object, const char *key, GError **error)
{
    JsonNode *node = member(object, key, JSON_TYPE_OBJECT, error);
    return node ? json_node_get_object(node) : NULL;
}

JsonArray *tw_json_get_array(JsonObject *object, const char *key, GType element_type, GError **error)
{
    JsonNode *node = member(object, key, JSON_TYPE_ARRAY, error);
    if (!node)
        return NULL;
    JsonArray *array = json_node_get_array(node);
    for (guint i = 0; i < json_array_get_length(array); i++) {
        if (!holds(json_array_get_element(array, i), element_type)) {
            tw_refuse(error, _("Entry %u of “%s” is of the wrong type."), i + 1, key);
            return NULL;
        }
    }
    return array;
}

static gpointer refuse_count(const char *key, gsize count, GError **error)
{
    tw_refuse(error, _("“%s” must hold %zu numbers."), key, count);
    return NULL;
}

double *tw_json_get_numbers(JsonObject *object, const char *key, gsize count, GError **error)
{
    JsonArray *array = tw_json_get_array(object, key, G_TYPE_DOUBLE, error);
    if (!array)
        return NULL;
    if (json_array_get_length(array) != count)
        return refuse_count(key, count, error);
    double *values = g_new(double, MAX(count, 1));
    for (guint i = 0; i < count; i++)
        values[i] = json_array_get_double_element(array, i);
    return values;
}

float *tw_json_get_packed(JsonObject *object, const char *key, gsize count, GError **error)
{
    const char *text = tw_json_get_string(object, key, error);
    if (!text)
        return NULL;
    gsize size = 0;
    g_autofree float *values = (float *)g_base64_decode(text, &size);
    gboolean whole = size % sizeof *values == 0 && size / sizeof *values == count;
    for (gsize i = 0; whole && i < count; i++)
        whole = isfinite(values[i]);
    return whole ? g_steal_pointer(&values) : refuse_count(key, count, error);
}
