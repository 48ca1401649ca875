#include "app/shell/settings.h"

#include "runtime/runtime.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

static GHashTable *sections; /* schema id to GSettings */

static GSettingsSchema *find_schema(const char *id)
{
    static GSettingsSchemaSource *source;
    if (!source) {
        g_autofree char *folder = tw_runtime_find_folder("share/tracewise", "data");
        source = folder ? g_settings_schema_source_new_from_directory(
                              folder, g_settings_schema_source_get_default(), TRUE, NULL)
                        : NULL;
        source = source ? source : g_settings_schema_source_get_default();
    }
    GSettingsSchema *schema = source ? g_settings_schema_source_lookup(source, id, TRUE) : NULL;
    if (!schema)
        g_error("The settings schema %s is not installed.", id);
    return schema;
}

GSettings *tw_settings(const char *section)
{
    static GSettingsBackend *backend;
    if (!sections) {
        sections = g_hash_table_new(g_str_hash, g_str_equal);
        g_autofree char *path = g_build_filename(g_get_user_config_dir(), "tracewise", "settings.ini", NULL);
        backend = g_keyfile_settings_backend_new(path, TW_RESOURCE_ROOT, "tracewise");
    }
    g_autofree char *id = g_strjoin(".", TW_APP_ID, section, NULL);
    GSettings *settings = g_hash_table_lookup(sections, id);
    if (!settings) {
        g_autoptr(GSettingsSchema) schema = find_schema(id);
        settings = g_settings_new_full(schema, backend, NULL);
        g_hash_table_insert(sections, g_steal_pointer(&id), settings);
    }
    return settings;
}

static void reset_section(gpointer id, gpointer settings, gpointer unused)
{
    g_autoptr(GSettingsSchema) schema = find_schema(id);
    g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
    for (char **key = keys; *key; key++)
        g_settings_reset(settings, *key);
}

void tw_settings_reset(void)
{
    if (sections)
        g_hash_table_foreach(sections, reset_section, NULL);
}
