#pragma once

#include "recording/recording.h"

typedef struct {
    double start_s;
    double duration_s;  /* 0 for all the rest */
    gboolean bdf;       /* 24-bit BDF+ in place of 16-bit EDF+ */
    gboolean anonymize; /* no names, ids or dates; warns when annotations hold free text */
    gboolean drop_own;  /* leave out the recording's own annotations */
    GArray *more;       /* further TwAnnotation, in the recording's time; may be NULL */
} TwEdfOptions;

/* Writes strict EDF+C or BDF+C, atomically, with the recording's gain applied. A gap is padded and annotated,
 * and our reader restores it. `options` and `warnings` may be NULL. */
gboolean tw_edf_write(TwRecording *recording, const char *path, const TwEdfOptions *options,
                      GPtrArray *warnings, const TwProgress *progress, GError **error);

/* libedflib's strict verdict on a file. */
gboolean tw_edf_conforms(const char *path);
