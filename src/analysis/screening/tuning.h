/* Validation error against each of a method's settings, as the papers plot it. The curves are for looking at:
 * they never choose the model's settings, which would flatter its validation. */
#pragma once

#include "analysis/screening/validation.h"

#define TW_TUNING_MAX_POINTS 10

typedef struct {
    const char *name;  /* "trees": a key */
    const char *title; /* translated */
    guint count;
    double values[TW_TUNING_MAX_POINTS];        /* NAN for a channel */
    const char *channels[TW_TUNING_MAX_POINTS]; /* NULL for a number */
    double errors[TW_TUNING_MAX_POINTS];
} TwTuningCurve;

void tw_tuning_curve_free(TwTuningCurve *curve);

/* Appends a TwTuningCurve for each setting. */
gboolean tw_screen_tune(const TwDataset *dataset, const TwLevel *level, const TwRecipe *recipe,
                        GPtrArray *curves, const TwProgress *progress, GError **error);
