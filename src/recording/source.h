/* The content behind a TwRecording, which its corrected copies share. Private to this folder. */
#pragma once

#include "recording/recording.h"

typedef struct TwSource TwSource;

typedef struct {
    /* The samples asked for lie inside the recording, and come filled with NAN. */
    gboolean (*read)(const TwSource *source, const guint *signals, guint n_signals, gint64 first, gsize count,
                     float *const *values, GError **error);
    /* Only needed while `annotations` is NULL. */
    GArray *(*read_annotations)(const TwSource *source, GPtrArray *warnings, const TwProgress *progress,
                                GError **error);
    /* Feeds the checksum with what identifies the first `span_s` seconds. */
    gboolean (*hash)(const TwSource *source, double span_s, GChecksum *checksum, GError **error);
    GDestroyNotify free_state;
} TwSourceKind;

struct TwSource {
    const TwSourceKind *kind;
    gpointer state;
    char *path, *format, *patient, *description;
    GDateTime *start;
    double duration_s;
    double record_s; /* a time in which every signal has a whole number of samples; 0 when unknown */
    GArray *signals; /* TwSignal */
    GArray *gaps;    /* TwSpan, in order */
    GPtrArray *warnings;
    char *digest; /* set atomically, when first asked for */

    GMutex annotations_lock;
    GArray *annotations;
    GPtrArray *annotation_warnings;
};

TwSource *tw_source_new(const TwSourceKind *kind, gpointer state);
void tw_source_unref(TwSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwSource, tw_source_unref)

TwRecording *tw_recording_new_from_source(TwSource *source);
const TwSource *tw_recording_source(const TwRecording *recording);
