/* Finds the artifacts in the signal of one epoch. */
#pragma once

#include "analysis/segments/epoch.h"
#include "analysis/segments/segment.h"

typedef struct {
    TwSegment segment;    /* without `usable` and `cost`, which depend on what it is wanted for */
    TwElectrodeSet tense; /* with so much muscle that it reaches into the slower bands */
    gboolean faulty_ear;
    double alpha_uv2, slow_uv2; /* at the occipital electrodes; NAN without them */
} TwInspection;

TwInspection tw_epoch_inspect(const TwEpoch *epoch);
