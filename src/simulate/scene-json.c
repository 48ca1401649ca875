#include "simulate/scene-json.h"

#include "formats/file.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_UV 5000
#define MAX_COUNT 100
#define MIN_EVERY_S 0.4
#define MAX_OCCURRENCES 500000

/* A double of a struct, under its own name as the key. A table of them ends with a NULL key. */
typedef struct {
    const char *key;
    gsize offset;
    double low, high;
} Member;

#define MEMBER(type, name, low, high)                                                                        \
    {                                                                                                        \
#name, offsetof(type, name), low, high                                                               \
    }

static const Member scene_members[] = {
    MEMBER(TwSimScene, rate_hz, 100, 2048),
    MEMBER(TwSimScene, duration_s, 1, TW_SIM_MAX_DURATION_S),
    MEMBER(TwSimScene, age_years, 0, 120),
    MEMBER(TwSimScene, background_uv, 0, MAX_UV),
    MEMBER(TwSimScene, background_slope, 0, 4),
    MEMBER(TwSimScene, beta_uv, 0, MAX_UV),
    MEMBER(TwSimScene, beta_hz, 12, 45),
    MEMBER(TwSimScene, beta_asymmetry, -1, 1),
    MEMBER(TwSimScene, mu_uv, 0, MAX_UV),
    MEMBER(TwSimScene, eyes_open, 0, 1),
    MEMBER(TwSimScene, drowsiness, 0, 1),
    MEMBER(TwSimScene, heart_rate_bpm, 20, 220),
    {NULL},
};
static const Member dominant_members[] = {
    MEMBER(TwSimDominant, frequency_hz, 2, 20),
    MEMBER(TwSimDominant, amplitude_uv, 0, MAX_UV),
    MEMBER(TwSimDominant, spread_hz, 0.05, 5),
    MEMBER(TwSimDominant, amplitude_asymmetry, -1, 1),
    MEMBER(TwSimDominant, frequency_asymmetry_hz, -5, 5),
    MEMBER(TwSimDominant, extension, 0, 1),
    {NULL},
};
static const Member artifact_members[] = {
    MEMBER(TwSimArtifacts, blinks_per_min, 0, 120),
    MEMBER(TwSimArtifacts, eye_movements_per_min, 0, 120),
    MEMBER(TwSimArtifacts, muscle_bursts_per_min, 0, 120),
    MEMBER(TwSimArtifacts, pops_per_min, 0, 120),
    MEMBER(TwSimArtifacts, muscle_uv, 0, MAX_UV),
    MEMBER(TwSimArtifacts, ecg_uv, 0, MAX_UV),
    MEMBER(TwSimArtifacts, mains_uv, 0, MAX_UV),
    MEMBER(TwSimArtifacts, mains_hz, 0, 120),
    MEMBER(TwSimArtifacts, sweat_uv, 0, MAX_UV),
    {NULL},
};
static const Member activity_members[] = {
    MEMBER(TwSimActivity, frequency_hz, 0.25, 45),
    MEMBER(TwSimActivity, amplitude_uv, 0, MAX_UV),
    MEMBER(TwSimActivity, spread_hz, 0.05, 5),
    MEMBER(TwSimActivity, presence, 0, 1),
    {NULL},
};
static const Member transient_members[] = {
    MEMBER(TwSimTransient, time_s, 0, TW_SIM_MAX_DURATION_S),
    MEMBER(TwSimTransient, every_s, 0, TW_SIM_MAX_DURATION_S),
    MEMBER(TwSimTransient, amplitude_uv, 0, MAX_UV),
    MEMBER(TwSimTransient, duration_s, 0.01, 10),
    MEMBER(TwSimTransient, sharpness, 0, 1),
    MEMBER(TwSimTransient, asymmetry, -1, 1),
    MEMBER(TwSimTransient, slow_wave, 0, 2),
    MEMBER(TwSimTransient, disruption, 0, 1),
    MEMBER(TwSimTransient, field, 0, TW_SIM_GENERALISED),
    {NULL},
};

static gboolean check_value(const char *key, double value, double low, double high, GError **error)
{
    if (value >= low && value <= high)
        return TRUE;
    return tw_refuse(error, _("“%s” must be from %g to %g, not %g"), key, low, high, value);
}

static gboolean check_whole(const char *key, double value, double low, double high, GError **error)
{
    return check_value(key, value, low, high, error) &&
           (value == floor(value) || tw_refuse(error, _("“%s” must be a whole number"), key));
}

static gboolean check_members(const Member *members, gconstpointer record, GError **error)
{
    for (const Member *m = members; m->key; m++)
        if (!check_value(m->key, G_STRUCT_MEMBER(double, record, m->offset), m->low, m->high, error))
            return FALSE;
    return TRUE;
}

gboolean tw_sim_transient_check(const TwSimTransient *transient, GError **error)
{
    if (!check_value("kind", transient->kind, 0, TW_SIM_N_TRANSIENT_KINDS - 1, error) ||
        !check_value("electrode", transient->electrode, 0, TW_N_ELECTRODES - 1, error) ||
        !check_value("count", transient->count, 1, MAX_COUNT, error) ||
        !check_members(transient_members, transient, error))
        return FALSE;
    /* Occurrences that piled up on one another would take without end to draw. */
    double least_s = fmax(MIN_EVERY_S, transient->count * transient->duration_s);
    return transient->every_s == 0 ||
           check_value("every_s", transient->every_s, least_s, TW_SIM_MAX_DURATION_S, error);
}

gboolean tw_sim_scene_check(const TwSimScene *scene, GError **error)
{
    if (!check_value("version", scene->version, 1, TW_SIM_VERSION, error) ||
        !check_members(scene_members, scene, error) ||
        !check_whole("rate_hz", scene->rate_hz, 100, 2048, error) ||
        !check_members(dominant_members, &scene->dominant, error) ||
        !check_members(artifact_members, &scene->artifacts, error) ||
        !check_value("activities", scene->n_activities, 0, TW_SIM_MAX_ACTIVITIES, error) ||
        !check_value("transients", scene->n_transients, 0, TW_SIM_MAX_TRANSIENTS, error))
        return FALSE;
    for (guint i = 0; i < scene->n_activities; i++)
        if (!check_members(activity_members, &scene->activities[i], error))
            return FALSE;
    const TwSimArtifacts *a = &scene->artifacts;
    double per_s =
        (a->blinks_per_min + a->eye_movements_per_min + a->muscle_bursts_per_min + a->pops_per_min) / 60;
    for (guint i = 0; i < scene->n_transients; i++) {
        if (!tw_sim_transient_check(&scene->transients[i], error))
            return FALSE;
        per_s += scene->transients[i].every_s > 0 ? 1 / scene->transients[i].every_s : 0;
    }
    return per_s * scene->duration_s <= MAX_OCCURRENCES ||
           tw_refuse(error, _("A simulation can hold at most %d events"), MAX_OCCURRENCES);
}

static void write_members(JsonBuilder *json, const Member *members, gconstpointer record)
{
    for (const Member *m = members; m->key; m++)
        tw_json_add_number(json, m->key, G_STRUCT_MEMBER(double, record, m->offset));
}

static void write_object(JsonBuilder *json, const char *key, const Member *members, gconstpointer record)
{
    tw_json_begin_object(json, key);
    write_members(json, members, record);
    json_builder_end_object(json);
}

void tw_sim_electrodes_to_json(TwElectrodeSet electrodes, JsonBuilder *json, const char *key)
{
    tw_json_begin_array(json, key);
    for (TwElectrode e = 0; e < TW_N_ELECTRODES; e++)
        if (electrodes & TW_ELECTRODE_BIT(e))
            tw_json_add_string(json, NULL, tw_electrode_name(e));
    json_builder_end_array(json);
}

void tw_sim_transient_to_json(const TwSimTransient *transient, JsonBuilder *json, const char *key)
{
    tw_json_begin_object(json, key);
    tw_json_add_string(json, "kind", tw_sim_kind_name(transient->kind));
    tw_json_add_string(json, "electrode", tw_electrode_name(transient->electrode));
    tw_json_add_int(json, "seed", transient->seed);
    tw_json_add_int(json, "count", transient->count);
    write_members(json, transient_members, transient);
    json_builder_end_object(json);
}

void tw_sim_scene_to_json(const TwSimScene *scene, JsonBuilder *json, const char *key)
{
    tw_json_begin_object(json, key);
    tw_json_add_int(json, "version", scene->version);
    tw_json_add_int(json, "seed", scene->seed);
    write_members(json, scene_members, scene);
    write_object(json, "dominant", dominant_members, &scene->dominant);
    write_object(json, "artifacts", artifact_members, &scene->artifacts);
    tw_json_begin_array(json, "activities");
    for (guint i = 0; i < scene->n_activities; i++) {
        tw_json_begin_object(json, NULL);
        tw_sim_electrodes_to_json(scene->activities[i].electrodes, json, "electrodes");
        write_members(json, activity_members, &scene->activities[i]);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    tw_json_begin_array(json, "transients");
    for (guint i = 0; i < scene->n_transients; i++)
        tw_sim_transient_to_json(&scene->transients[i], json, NULL);
    json_builder_end_array(json);
    json_builder_end_object(json);
}

char *tw_sim_scene_to_text(const TwSimScene *scene)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    tw_sim_scene_to_json(scene, json, NULL);
    return tw_json_to_text(json, FALSE);
}

/* Refuses a key that is neither a member nor one of `others`: a misspelt one would silently do nothing. */
static gboolean read_members(JsonObject *object, const Member *members, const char *const *others,
                             gpointer record, GError **error)
{
    g_autoptr(GList) keys = json_object_get_members(object);
    for (const GList *key = keys; key; key = key->next) {
        const Member *m = members;
        while (m->key && strcmp(m->key, key->data) != 0)
            m++;
        if (m->key && !tw_json_get_number(object, m->key, G_STRUCT_MEMBER_P(record, m->offset), error))
            return FALSE;
        if (!m->key && !(others && g_strv_contains(others, key->data)))
            return tw_refuse(error, _("A scene has no setting named “%s”"), (const char *)key->data);
    }
    return TRUE;
}

static gboolean read_whole(JsonObject *object, const char *key, guint32 *value, GError **error)
{
    double number = *value;
    if (json_object_has_member(object, key) && (!tw_json_get_number(object, key, &number, error) ||
                                                !check_whole(key, number, 0, G_MAXUINT32, error)))
        return FALSE;
    *value = (guint32)number;
    return TRUE;
}

static gboolean read_object(JsonObject *parent, const char *key, const Member *members, gpointer record,
                            GError **error)
{
    if (!json_object_has_member(parent, key))
        return TRUE;
    JsonObject *object = tw_json_get_object(parent, key, error);
    return object && read_members(object, members, NULL, record, error);
}

static gboolean read_electrode(const char *name, TwElectrode *electrode, GError **error)
{
    *electrode = tw_electrode_from_name(name);
    return *electrode != TW_NO_ELECTRODE ||
           tw_refuse(error, _("“%s” is no electrode of the 10-20 system"), name);
}

gboolean tw_sim_transient_from_json(JsonObject *object, TwSimTransient *transient, GError **error)
{
    static const char *const others[] = {"kind", "electrode", "seed", "count", NULL};
    const char *name = tw_json_get_string(object, "kind", error);
    if (!name)
        return FALSE;
    TwSimKind kind = tw_sim_kind_from_name(name);
    if (kind == TW_SIM_NO_KIND || kind >= TW_SIM_N_TRANSIENT_KINDS)
        return tw_refuse(error, _("“%s” is no kind of transient"), name);
    *transient = tw_sim_transient_typical(kind, 0);
    if (json_object_has_member(object, "electrode")) {
        name = tw_json_get_string(object, "electrode", error);
        if (!name || !read_electrode(name, &transient->electrode, error))
            return FALSE;
    }
    return read_whole(object, "seed", &transient->seed, error) &&
           read_whole(object, "count", &transient->count, error) &&
           read_members(object, transient_members, others, transient, error) &&
           tw_sim_transient_check(transient, error);
}

static gboolean read_activity(JsonObject *object, TwSimScene *scene, GError **error)
{
    static const char *const others[] = {"electrodes", NULL};
    TwSimActivity *activity = tw_sim_scene_add_activity(scene, (TwSimActivity){0, 2, 100, 1, 1});
    JsonArray *names = tw_json_get_array(object, "electrodes", G_TYPE_STRING, error);
    if (!names)
        return FALSE;
    for (guint i = 0; i < json_array_get_length(names); i++) {
        const char *name = json_array_get_string_element(names, i);
        TwElectrodeSet region = tw_sim_region(name);
        TwElectrode electrode = TW_NO_ELECTRODE;
        if (!region && !read_electrode(name, &electrode, error))
            return FALSE;
        activity->electrodes |= region ? region : TW_ELECTRODE_BIT(electrode);
    }
    return read_members(object, activity_members, others, activity, error);
}

static gboolean read_transient(JsonObject *object, TwSimScene *scene, GError **error)
{
    return tw_sim_transient_from_json(object, &scene->transients[scene->n_transients++], error);
}

static gboolean read_list(JsonObject *object, const char *key, guint most,
                          gboolean (*read)(JsonObject *, TwSimScene *, GError **), TwSimScene *scene,
                          GError **error)
{
    if (!json_object_has_member(object, key))
        return TRUE;
    JsonArray *list = tw_json_get_array(object, key, JSON_TYPE_OBJECT, error);
    if (!list || !check_value(key, json_array_get_length(list), 0, most, error))
        return FALSE;
    for (guint i = 0; i < json_array_get_length(list); i++)
        if (!read(json_array_get_object_element(list, i), scene, error))
            return FALSE;
    return TRUE;
}

gboolean tw_sim_scene_from_json(JsonObject *object, TwSimScene *scene, GError **error)
{
    static const char *const others[] = {"version",    "seed",       "dominant", "artifacts",
                                         "activities", "transients", NULL};
    *scene = tw_sim_scene_default(TW_SIM_DEFAULT_SEED, TW_SIM_DEFAULT_DURATION_S);
    scene->version = 1;
    if (!read_whole(object, "version", &scene->version, error))
        return FALSE;
    if (scene->version > TW_SIM_VERSION)
        return tw_refuse(error, _("This simulated EEG needs a newer version of Tracewise"));
    return read_whole(object, "seed", &scene->seed, error) &&
           read_members(object, scene_members, others, scene, error) &&
           read_object(object, "dominant", dominant_members, &scene->dominant, error) &&
           read_object(object, "artifacts", artifact_members, &scene->artifacts, error) &&
           read_list(object, "activities", TW_SIM_MAX_ACTIVITIES, read_activity, scene, error) &&
           read_list(object, "transients", TW_SIM_MAX_TRANSIENTS, read_transient, scene, error) &&
           tw_sim_scene_check(scene, error);
}

static gboolean parse(GBytes *bytes, const char *name, TwSimScene *scene, GError **error)
{
    g_autoptr(JsonObject) object = tw_json_parse(bytes, name, error);
    if (!object)
        return FALSE;
    if (tw_sim_scene_from_json(object, scene, error))
        return TRUE;
    g_prefix_error(error, "%s: ", name);
    return FALSE;
}

gboolean tw_sim_scene_from_text(const char *text, TwSimScene *scene, GError **error)
{
    gsize length = strnlen(text, TW_SIM_MAX_TEXT_BYTES + 1);
    if (length > TW_SIM_MAX_TEXT_BYTES)
        return tw_refuse(error, _("A scene can be at most %d bytes long"), TW_SIM_MAX_TEXT_BYTES);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, length);
    return parse(bytes, _("Simulated EEG"), scene, error);
}

gboolean tw_sim_scene_load(const char *path, TwSimScene *scene, GError **error)
{
    g_autoptr(GBytes) bytes = tw_file_read(path, TW_SIM_MAX_TEXT_BYTES, error);
    g_autofree char *name = g_filename_display_name(path);
    return bytes && parse(bytes, name, scene, error);
}
