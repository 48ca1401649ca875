/* Marks out and in, as CSV, as BIDS events.tsv, and as the annotations of an EDF+ or BDF+ file. */
#pragma once

#include "recording/recording.h"
#include "study/store/marks.h"

#define TW_MAX_IMPORTED_MARKS 100000
#define TW_MARK_MAX_SCORE 5

/* An array that owns its TwMark. */
GPtrArray *tw_marks_new(void);

/* As annotations of the form "text [score 4]@@channel". */
GArray *tw_marks_to_annotations(const GPtrArray *marks);
TwMark *tw_mark_from_annotation(const TwAnnotation *annotation);

/* By the extension: .csv, .tsv, or .edf or .bdf for a copy of the recording that carries them. */
gboolean tw_marks_save(const GPtrArray *marks, TwRecording *recording, const char *path, GPtrArray *warnings,
                       const TwProgress *progress, GError **error);

/* The marks that a file holds for `recording`, without ids. Those that equal one of `present`, which may be
 * NULL, or one of the recording's own annotations are left out. */
GPtrArray *tw_marks_load(const char *path, TwRecording *recording, const GPtrArray *present,
                         GPtrArray *warnings, const TwProgress *progress, GError **error);
