/* How a recording is laid out in a strict EDF+ or BDF+ file. Private to this folder. */
#pragma once

#include "recording/edf-writer.h"

typedef struct {
    gint64 first, count; /* the source's samples that are written */
    gint64 per_record;
    const char *unit;     /* borrowed */
    char low[9], high[9]; /* the physical range, as the header spells it */
    gint32 digital_min, digital_max;
    double steps_per_unit, low_value; /* from the source's values to digital ones */
} TwEdfColumn;

typedef struct {
    double start_s, duration_s; /* in the source's time */
    char record_text[9];
    double record_s;
    gint64 n_records;
    guint n_columns;
    TwEdfColumn *columns;
} TwEdfPlan;

/* Called for each piece of the excerpt in order, with whole records: values[s] holds signal s. */
typedef gboolean (*TwEdfPieceFunc)(gint64 first_record, gint64 n_records, float *const *values, gpointer data,
                                   GError **error);

gboolean tw_edf_plan_make(TwEdfPlan *plan, TwRecording *recording, const TwEdfOptions *options,
                          GPtrArray *warnings, const TwProgress *progress, GError **error);
void tw_edf_plan_clear(TwEdfPlan *plan);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TwEdfPlan, tw_edf_plan_clear)

gboolean tw_edf_plan_walk(const TwEdfPlan *plan, TwRecording *recording, TwEdfPieceFunc func, gpointer data,
                          const TwProgress *progress, GError **error);
