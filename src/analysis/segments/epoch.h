/* The 16 lateral electrodes of a recording, read 5 s at a time against the ear of their side. */
#pragma once

#include "montage/stretch.h"

#define TW_LATERAL_SET (TW_ELECTRODE_BIT(TW_N_LATERAL) - 1)
#define TW_PAIR_SET(left) (TW_ELECTRODE_BIT(left) | TW_ELECTRODE_BIT((left) + 1))

typedef enum {
    TW_REFERENCE_EARS,
    TW_REFERENCE_OWN,      /* the recording's, when it lacks a good electrode on each ear */
    TW_REFERENCE_TEMPORAL, /* with ready-made pairs only: the mean of that side's temporal chain */
} TwReference;

typedef struct {
    TwRecording *recording; /* borrowed */
    TwReference reference;
    TwElectrodeSet electrodes; /* those of the 16 that it has, less those marked bad or sampled too slowly */
    GPtrArray *derivations;
    int line[TW_N_ELECTRODES]; /* index into `derivations`, or -1 */
    double rate_hz;
} TwScalp;

TwScalp *tw_scalp_new(TwRecording *recording);
void tw_scalp_free(TwScalp *scalp);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScalp, tw_scalp_free)

/* An absent electrode is NULL in both arrays. */
typedef struct {
    const TwScalp *scalp;
    double start_s, rate_hz;
    gsize count;
    gboolean whole;                         /* FALSE when it runs into a gap or past an end */
    const float *recorded[TW_N_ELECTRODES]; /* before the ear is subtracted, the ears included */
    float *values[TW_N_LATERAL];
    TwStretch *stretch;
} TwEpoch;

/* The scalp must have an electrode. */
TwEpoch *tw_epoch_read(const TwScalp *scalp, double start_s, GError **error);
void tw_epoch_free(TwEpoch *epoch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwEpoch, tw_epoch_free)

guint tw_electrode_count(TwElectrodeSet electrodes);
/* The eight lateral electrodes of one side. */
TwElectrodeSet tw_lateral_side(TwSide side);
TwElectrodeSet tw_lateral_mirror(TwElectrodeSet electrodes);
/* "F7, T3, T5", with `separator` between the names. */
char *tw_electrodes_join(TwElectrodeSet electrodes, const char *separator);
