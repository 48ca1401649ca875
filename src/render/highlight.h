/* Something to point out on a page: a box on a channel, or a span or moment across all of them. */
#pragma once

#include <glib.h>

typedef enum {
    TW_HIGHLIGHT_CASE,   /* translucent yellow: the thing to score */
    TW_HIGHLIGHT_MARK,   /* a reader's mark */
    TW_HIGHLIGHT_ENGINE, /* dashed: something that the engine found */
    TW_HIGHLIGHT_NOTE,   /* an annotation of the file */
} TwHighlightKind;

typedef struct {
    double start_s, duration_s;
    /* NULL for all lines. In a montage without this line, the box goes on the line of one of its electrodes
     * where the span is largest, or failing that across all lines. */
    const char *channel;
    const char *label; /* may be NULL */
    TwHighlightKind kind;
    gboolean selected;
    gint64 id; /* for its maker to know it by */
} TwHighlight;

/* An array of TwHighlight that owns copies of the strings. */
GArray *tw_highlights_new(void);
void tw_highlights_add(GArray *highlights, const TwHighlight *highlight);
