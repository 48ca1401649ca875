#include "render/annotations.h"

#include "study/exchange/mark-files.h"

#include <glib/gi18n.h>

static void add_mark(GArray *highlights, const TwMark *mark, TwHighlightKind kind)
{
    g_autofree char *score = mark->score > 0 ? g_strdup_printf(_("Score %d"), mark->score) : NULL;
    g_autofree char *label = mark->text ? g_strjoin(" · ", mark->text, score, NULL) : g_strdup(score);
    tw_highlights_add(highlights,
                      &(TwHighlight){mark->onset_s, mark->duration_s, mark->channel, label, kind});
}

GArray *tw_highlights_from_marks(const GPtrArray *marks)
{
    GArray *highlights = tw_highlights_new();
    for (guint i = 0; i < marks->len; i++)
        add_mark(highlights, marks->pdata[i], TW_HIGHLIGHT_MARK);
    return highlights;
}

GArray *tw_highlights_from_annotations(const GArray *annotations)
{
    GArray *highlights = tw_highlights_new();
    for (guint i = 0; i < annotations->len; i++) {
        g_autoptr(TwMark) mark = tw_mark_from_annotation(&g_array_index(annotations, TwAnnotation, i));
        add_mark(highlights, mark, TW_HIGHLIGHT_NOTE);
    }
    return highlights;
}
