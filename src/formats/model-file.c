#include "formats/model-file.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>

/* The checksum is the last member, and covers every character before it but white space, so that a file
 * survives a change of line endings. */
#define CHECKSUM_KEY ",\"sha256\":\""

static char *checksum(const char *text, gsize length)
{
    g_autoptr(GString) dense = g_string_sized_new(length);
    for (gsize i = 0; i < length; i++) {
        if (!g_ascii_isspace(text[i]))
            g_string_append_c(dense, text[i]);
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, dense->str, (gssize)dense->len);
}

JsonBuilder *tw_model_file_begin(const char *kind, int version)
{
    JsonBuilder *json = json_builder_new();
    tw_json_begin_object(json, NULL);
    tw_json_add_string(json, "kind", kind);
    tw_json_add_int(json, "version", version);
    return json;
}

GBytes *tw_model_file_seal(const char *text, gsize length)
{
    g_autofree char *sum = checksum(text, length);
    GString *whole = g_string_new_len(text, (gssize)length);
    g_string_append_printf(whole, CHECKSUM_KEY "%s\"}\n", sum);
    return g_string_free_to_bytes(whole);
}

GBytes *tw_model_file_finish(JsonBuilder *json)
{
    json_builder_end_object(json);
    g_autofree char *text = tw_json_to_text(json, FALSE);
    return tw_model_file_seal(text, strlen(text) - 1);
}

static gboolean is_intact(GBytes *bytes, JsonObject *object)
{
    gsize length;
    const char *text = g_bytes_get_data(bytes, &length);
    const char *end = g_strrstr_len(text, (gssize)length, CHECKSUM_KEY);
    if (!end)
        return FALSE;
    const char *start = memchr(text, '{', (gsize)(end - text));
    g_autofree char *sum = start ? checksum(start, (gsize)(end - start)) : NULL;
    return sum && g_strcmp0(sum, tw_json_get_string(object, "sha256", NULL)) == 0;
}

JsonObject *tw_model_file_parse(GBytes *bytes, const char *name, const char *kind, int newest_version,
                                GError **error)
{
    g_autoptr(JsonObject) object = tw_json_parse(bytes, name, NULL);
    const char *found = object ? tw_json_get_string(object, "kind", NULL) : NULL;
    int version;
    if (!found || !tw_json_get_int(object, "version", 1, G_MAXINT, &version, NULL))
        tw_refuse(error, _("%s: this is not a Tracewise model, or it is damaged."), name);
    else if (!g_str_equal(found, kind))
        tw_refuse(error, _("%s: this model is of the kind “%.40s”, but “%s” is needed."), name, found, kind);
    else if (version > newest_version)
        tw_refuse(error, _("%s: this model was made by a newer Tracewise (format version %d)."), name,
                  version);
    else if (!is_intact(bytes, object))
        tw_refuse(error, _("%s: the model is damaged: its checksum does not match."), name);
    else
        return g_steal_pointer(&object);
    return NULL;
}
