#include "render/highlight.h"

static void clear_highlight(gpointer element)
{
    TwHighlight *highlight = element;
    g_free((char *)highlight->channel);
    g_free((char *)highlight->label);
}

GArray *tw_highlights_new(void)
{
    GArray *highlights = g_array_new(FALSE, FALSE, sizeof(TwHighlight));
    g_array_set_clear_func(highlights, clear_highlight);
    return highlights;
}

void tw_highlights_add(GArray *highlights, const TwHighlight *highlight)
{
    TwHighlight copy = *highlight;
    copy.channel = highlight->channel && *highlight->channel ? g_strdup(highlight->channel) : NULL;
    copy.label = g_strdup(highlight->label);
    g_array_append_val(highlights, copy);
}
