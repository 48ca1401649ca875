#include "app/traces/own-montages.h"

#include "app/shell/settings.h"

#include <glib/gi18n.h>

#define KEY "own-montages"

static GPtrArray *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return tw_montages_parse(bytes, _("Montage"), error);
}

GPtrArray *tw_own_montages_load(void)
{
    g_autofree char *text = g_settings_get_string(tw_settings("review"), KEY);
    GPtrArray *montages = *text ? parse(text, NULL) : NULL;
    return montages ? montages : g_ptr_array_new_with_free_func((GDestroyNotify)tw_montage_free);
}

/* `replacement` may be NULL. */
static gboolean replace(const char *id, const TwMontage *replacement, GError **error)
{
    g_autoptr(GPtrArray) before = tw_own_montages_load(), after = g_ptr_array_new();
    for (guint i = 0; i < before->len; i++) {
        TwMontage *montage = before->pdata[i];
        if (!g_str_equal(montage->id, id))
            g_ptr_array_add(after, montage);
        else if (replacement)
            g_ptr_array_add(after, (gpointer)g_steal_pointer(&replacement));
    }
    if (replacement)
        g_ptr_array_add(after, (gpointer)replacement);
    g_autofree char *text = after->len > 0 ? tw_montages_to_text(after) : g_strdup("");
    g_autoptr(GPtrArray) read_back = *text ? parse(text, error) : NULL;
    if (*text && !read_back)
        return FALSE;
    g_settings_set_string(tw_settings("review"), KEY, text);
    return TRUE;
}

gboolean tw_own_montages_put(const TwMontage *montage, GError **error)
{
    return replace(montage->id, montage, error);
}

void tw_own_montages_remove(const char *id)
{
    replace(id, NULL, NULL);
}
