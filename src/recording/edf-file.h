/* An open EDF or BDF file: where its records lie on disk and in time. Private to this folder. */
#pragma once

#include "recording/edf-header.h"
#include "recording/source.h"

/* Records that follow one another without a gap. */
typedef struct {
    gint64 first_record, n_records;
    double start_s;
} TwEdfRun;

typedef struct {
    int descriptor;
    TwEdfHeader header;
    gint64 data_offset;
    gint64 n_records;
    const TwEdfChannel *clock; /* the first annotation signal, or NULL */
    double origin_s;           /* the first record's stamp */
    GArray *runs;              /* TwEdfRun */
    guint n_padding_notes;     /* the first annotations, by which our writer marked its padding */
    GPtrArray *channels;       /* the TwEdfChannel behind each signal */
} TwEdfFile;

gboolean tw_edf_file_read(const TwEdfFile *file, gint64 offset, gsize length, void *bytes, GError **error);

/* Counts the records, and sets the runs and the source's gaps and duration. */
gboolean tw_edf_file_find_timeline(TwEdfFile *file, gint64 file_bytes, TwSource *source, GError **error);

/* Adds one record's annotations, and counts the lists that cannot be read. */
gboolean tw_edf_file_read_notes(const TwEdfFile *file, gint64 record, GArray *annotations, guint *unreadable,
                                GError **error);
