/* The header of an EDF or BDF file, read as leniently as is safe. Private to this folder. */
#pragma once

#include <gio/gio.h>

#define TW_EDF_BLOCK 256 /* bytes in the fixed header, and for each signal */
#define TW_EDF_MAX_SIGNALS 4096
#define TW_EDF_MAX_RATE_HZ 1e6
#define TW_EDF_MAX_DAYS 400

/* How our writer says that padding stands for a gap: a word in the recording field, and annotations that
 * come before all others. */
#define TW_EDF_PADDED_WORD "gaps_padded"
#define TW_EDF_GAP_TEXT "Recording gap"
#define TW_EDF_END_TEXT "Padding after the recording" /* fills the last record */

extern const char *const tw_edf_months[12];

typedef struct {
    char *label;       /* UTF-8 */
    char *unit;        /* as stored */
    gboolean is_notes; /* an annotation signal */
    gboolean scaled;   /* FALSE when its ranges are empty or unreadable: values are then the stored numbers */
    double physical_min, physical_max, digital_min, digital_max;
    gint64 per_record; /* samples */
    gint64 offset;     /* bytes into a record */
} TwEdfChannel;

typedef struct {
    guint width;     /* bytes a sample */
    char continuity; /* 'C' or 'D' for EDF+ and BDF+, else 0 */
    char *patient, *description;
    GDateTime *start;                        /* NULL when unknown */
    gint64 declared_bytes, declared_records; /* -1 when unknown */
    double record_s;
    gint64 record_bytes;
    guint n_channels;
    TwEdfChannel *channels;
} TwEdfHeader;

/* `bytes` is the start of the file: at least tw_edf_header_size() of it, if there is that much. */
gboolean tw_edf_header_parse(TwEdfHeader *header, const char *bytes, gsize length, GPtrArray *warnings,
                             GError **error);
/* From the first block; that block's own size when it is no header. */
gsize tw_edf_header_size(const char *bytes, gsize length);
void tw_edf_header_clear(TwEdfHeader *header);
