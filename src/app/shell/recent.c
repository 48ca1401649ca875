#include "app/shell/recent.h"

#include "app/shell/settings.h"

#define MAX_RECENT 8

void tw_recent_add(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autofree char *uri = g_file_get_uri(file);
    g_auto(GStrv) before = g_settings_get_strv(tw_settings(NULL), "recent-files");
    const char *uris[MAX_RECENT + 1] = {uri};
    guint count = 1;
    for (char **other = before; *other && count < MAX_RECENT; other++) {
        if (!g_str_equal(*other, uri))
            uris[count++] = *other;
    }
    g_settings_set_strv(tw_settings(NULL), "recent-files", uris);
}

GStrv tw_recent_list(void)
{
    g_auto(GStrv) uris = g_settings_get_strv(tw_settings(NULL), "recent-files");
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (char **uri = uris; *uri; uri++) {
        g_autofree char *path = g_filename_from_uri(*uri, NULL, NULL);
        if (path)
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

void tw_recent_fill_menu(GMenu *menu)
{
    g_menu_remove_all(menu);
    g_auto(GStrv) paths = tw_recent_list();
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0); /* a single one would mark a mnemonic */
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target_value(item, "win.open-path", g_variant_new_bytestring(*path));
        g_menu_append_item(menu, item);
    }
}
