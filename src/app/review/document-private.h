#pragma once

#include "app/review/document-marks.h"
#include "study/marking/mark-book.h"

typedef struct {
    const char *name; /* interned */
    GArray *events;
} TwLayer;

struct _TwDocument {
    GObject parent;
    TwWorkspace *workspace;
    TwTraceSettings *settings;
    TwRecording *recording;
    GPtrArray *warnings;
    double start_s;

    TwStudy *study; /* NULL when there is none */
    char *digest;
    TwMarkBook *marks;
    guint save_source;

    GArray *layers;             /* TwLayer */
    const char *selected_layer; /* interned; NULL for none */
    guint selected_index;
    double selected_page_s; /* the page's start when it was selected */
    GArray *pointed;        /* the yellow box, or empty */
    gboolean shows_detections;
    GCancellable *annotations_job;

    guint watch_source;
    goffset file_bytes;
    guint quiet_checks; /* since the file last grew */
    GCancellable *reopen_job;
};

/* Makes sure that the study knows the recording, before anything is written about it. */
gboolean tw_document_enter_in_study(TwDocument *self, GError **error);
/* Takes a longer version of the same file. */
void tw_document_grow(TwDocument *self, TwRecording *recording);

void tw_document_heed_preferences(TwDocument *self);
void tw_document_clear_layers(TwDocument *self);
void tw_document_select_in_place(TwDocument *self, const char *layer, guint index);
/* Moves the page only if the span is not well within it. */
void tw_document_reveal(TwDocument *self, double start_s, double duration_s);

void tw_document_open_marks(TwDocument *self);
void tw_document_show_marks(TwDocument *self);
void tw_document_read_annotations(TwDocument *self);

void tw_document_watch_file(TwDocument *self);
void tw_document_stop_watching(TwDocument *self);
