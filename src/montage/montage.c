#include "montage/montage.h"

#include "formats/json.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define FILE_VERSION 1
#define MAX_LINES 512

TwMontage *tw_montage_new(const char *id, const char *title)
{
    TwMontage *montage = g_new(TwMontage, 1);
    *montage = (TwMontage){g_strdup(id), g_strdup(title),
                           g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev)};
    return montage;
}

void tw_montage_add_chain(TwMontage *montage, const char *const *names)
{
    g_ptr_array_add(montage->chains, g_strdupv((char **)names));
}

void tw_montage_free(TwMontage *montage)
{
    if (!montage)
        return;
    g_free(montage->id);
    g_free(montage->title);
    g_ptr_array_unref(montage->chains);
    g_free(montage);
}

static TwMontage *parse_montage(JsonObject *object, GError **error)
{
    const char *id = tw_json_get_string(object, "id", error);
    const char *title = id ? tw_json_get_string(object, "title", error) : NULL;
    JsonArray *chains = title ? tw_json_get_array(object, "chains", JSON_TYPE_ARRAY, error) : NULL;
    if (!chains)
        return NULL;
    g_autoptr(TwMontage) montage = tw_montage_new(id, title);
    guint n_lines = 0;
    for (guint c = 0; c < json_array_get_length(chains); c++) {
        JsonArray *chain = json_array_get_array_element(chains, c);
        g_autofree const char **names = g_new0(const char *, json_array_get_length(chain) + 1);
        for (guint i = 0; i < json_array_get_length(chain); i++) {
            JsonNode *line = json_array_get_element(chain, i);
            if (json_node_get_value_type(line) != G_TYPE_STRING || ++n_lines > MAX_LINES) {
                tw_refuse(error, _("A montage is a list of at most %d derivation names."), MAX_LINES);
                return NULL;
            }
            names[i] = json_node_get_string(line);
        }
        tw_montage_add_chain(montage, names);
    }
    return g_steal_pointer(&montage);
}

GPtrArray *tw_montages_parse(GBytes *bytes, const char *name, GError **error)
{
    g_autoptr(JsonObject) root = tw_json_parse(bytes, name, error);
    if (!root)
        return NULL;
    int version;
    g_autoptr(GPtrArray) montages = g_ptr_array_new_with_free_func((GDestroyNotify)tw_montage_free);
    JsonArray *list = tw_json_get_int(root, "version", 1, FILE_VERSION, &version, error)
                          ? tw_json_get_array(root, "montages", JSON_TYPE_OBJECT, error)
                          : NULL;
    gboolean valid = list != NULL;
    for (guint i = 0; valid && i < json_array_get_length(list); i++) {
        TwMontage *montage = parse_montage(json_array_get_object_element(list, i), error);
        g_ptr_array_add(montages, montage);
        valid = montage != NULL;
    }
    if (!valid)
        g_prefix_error(error, "%s: ", name);
    return valid ? g_steal_pointer(&montages) : NULL;
}

char *tw_montages_to_text(const GPtrArray *montages)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    tw_json_add_int(json, "version", FILE_VERSION);
    tw_json_begin_array(json, "montages");
    for (guint m = 0; m < montages->len; m++) {
        const TwMontage *montage = montages->pdata[m];
        json_builder_begin_object(json);
        tw_json_add_string(json, "id", montage->id);
        tw_json_add_string(json, "title", montage->title);
        tw_json_begin_array(json, "chains");
        for (guint c = 0; c < montage->chains->len; c++) {
            json_builder_begin_array(json);
            for (char **line = montage->chains->pdata[c]; *line; line++)
                json_builder_add_string_value(json, *line);
            json_builder_end_array(json);
        }
        json_builder_end_array(json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
    return tw_json_to_text(json, TRUE);
}

const GPtrArray *tw_montages_builtin(void)
{
    static GPtrArray *builtin;
    if (g_once_init_enter(&builtin)) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) bytes = tw_resource_load("montages/builtin.json", &error);
        GPtrArray *montages = bytes ? tw_montages_parse(bytes, "builtin.json", &error) : NULL;
        if (!montages)
            g_error("%s", error->message);
        for (guint i = 0; i < montages->len; i++) {
            TwMontage *montage = montages->pdata[i];
            g_autofree char *english = montage->title;
            montage->title = g_strdup(_(english));
        }
        g_once_init_leave(&builtin, montages);
    }
    return builtin;
}

const TwMontage *tw_montage_find(const char *id)
{
    const GPtrArray *montages = tw_montages_builtin();
    for (guint i = 0; id && i < montages->len; i++) {
        if (g_ascii_strcasecmp(((const TwMontage *)montages->pdata[i])->id, id) == 0)
            return montages->pdata[i];
    }
    return NULL;
}

static GPtrArray *resolve_as_recorded(const TwRecording *recording)
{
    GPtrArray *lines = tw_derivations_new();
    const TwDerivation *previous = NULL;
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        TwDerivation *line = tw_derivation_new_for_signal(recording, s);
        if (previous) {
            gboolean bipolar = tw_recording_signal(recording, s)->electrode == TW_NO_ELECTRODE &&
                               line->reference != TW_NO_ELECTRODE;
            line->chain = previous->chain +
                          (line->kind != previous->kind || (bipolar && line->active != previous->reference));
        }
        g_ptr_array_add(lines, line);
        previous = line;
    }
    return lines;
}

static void add_ecg(const TwRecording *recording, GPtrArray *lines, guint chain)
{
    for (guint i = 0; i < lines->len; i++) {
        if (((const TwDerivation *)lines->pdata[i])->kind == TW_SIGNAL_ECG)
            return;
    }
    for (guint s = 0; s < tw_recording_n_signals(recording); s++) {
        if (tw_recording_signal(recording, s)->kind == TW_SIGNAL_ECG) {
            TwDerivation *line = tw_derivation_new_for_signal(recording, s);
            line->chain = chain;
            g_ptr_array_add(lines, line);
            return;
        }
    }
}

GPtrArray *tw_montage_resolve(const TwMontage *montage, const TwRecording *recording, GPtrArray *missing)
{
    if (montage->chains->len == 0)
        return resolve_as_recorded(recording);
    GPtrArray *lines = tw_derivations_new();
    for (guint c = 0; c < montage->chains->len; c++) {
        for (char **name = montage->chains->pdata[c]; *name; name++) {
            TwDerivation *line = tw_derivation_new(recording, *name, NULL);
            if (line) {
                line->chain = c;
                g_ptr_array_add(lines, line);
            } else if (missing) {
                g_ptr_array_add(missing, g_strdup(*name));
            }
        }
    }
    if (lines->len > 0)
        add_ecg(recording, lines, montage->chains->len);
    return lines;
}

const TwMontage *tw_montage_for_opening(const TwMontage *wanted, const TwRecording *recording)
{
    g_autoptr(GPtrArray) missing = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) lines = tw_montage_resolve(wanted, recording, missing);
    gboolean suits = tw_recording_electrodes(recording) != 0 && lines->len > missing->len / 2;
    return suits ? wanted : tw_montage_find(TW_MONTAGE_AS_RECORDED);
}
