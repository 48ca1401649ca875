#include "runtime/warnings.h"

#include <gio/gio.h>

GPtrArray *tw_warnings_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

/* File names and damaged headers can bring any bytes into a message. */
G_GNUC_PRINTF(1, 0) static char *format_valid(const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    return g_utf8_make_valid(text, -1);
}

void tw_warn(GPtrArray *warnings, const char *format, ...)
{
    if (!warnings)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = format_valid(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(warnings, text, g_str_equal, NULL))
        g_ptr_array_add(warnings, g_steal_pointer(&text));
}

gboolean tw_refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = format_valid(format, arguments);
    va_end(arguments);
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, text);
    return FALSE;
}

void tw_warn_all(GPtrArray *warnings, const GPtrArray *sentences)
{
    for (guint i = 0; i < sentences->len; i++)
        tw_warn(warnings, "%s", (const char *)sentences->pdata[i]);
}
