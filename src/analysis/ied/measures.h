/* The steps that measure an event in a block. */
#pragma once

#include "analysis/ied/block.h"

/* TwIedEvent.context: what a reader sees around the half second that the features cover. Ratios are logs. */
typedef enum {
    TW_IED_AMPLITUDE,
    TW_IED_OVER_BACKGROUND, /* its height over the usual waves of the channel */
    TW_IED_OVER_USUAL,      /* the same above 4 Hz */
    TW_IED_OVER_LARGEST,    /* and over the largest of those */
    TW_IED_OVER_BEFORE,     /* and over the largest just before it */
    TW_IED_OVER_AFTER,      /* and over those just after it */
    TW_IED_SLOPE_OVER_USUAL,
    TW_IED_SLOPE_OVER_NEAR,
    TW_IED_LENGTH,
    TW_IED_LIMB_TIMES, /* the rise over the fall */
    TW_IED_LIMB_HEIGHTS,
    TW_IED_POLARITY,
    TW_IED_POINTEDNESS, /* the share of its height lost within 16 ms of the peak */
    TW_IED_SHARP_SHARE, /* the share of its height above 4 Hz */
    TW_IED_STEP,        /* how far the line stays displaced after it */
    TW_IED_RHYTHM,      /* how well a like wave precedes or follows it at 6 to 25 Hz */
    TW_IED_SLOW_SHARE,  /* the slow wave over its height */
    TW_IED_SLOW_OVER_USUAL,
    TW_IED_USUAL_LENGTH, /* of the waves around it */
    TW_IED_SLOWING,      /* activity below 4 Hz over that above, on all channels */
    TW_IED_FAST_WITHIN,  /* activity of 40 to 70 Hz, which muscle has, over its height */
    TW_IED_FAST_AROUND,
    TW_IED_FIRST_NEIGHBOUR, /* how far the closest follower follows */
    TW_IED_SECOND_NEIGHBOUR,
    TW_IED_ROUGHNESS, /* of the whole field */
    TW_IED_SHARE,     /* its height over that on the channel where it is largest */
    TW_IED_EXTENT,    /* how much of the head it covers */
    TW_IED_SYMMETRY,  /* between the hemispheres */
    TW_IED_FRONTOPOLAR,
    TW_IED_OCULAR,            /* 0 to 1: how like a blink or a glance the field is */
    TW_IED_HEAD_OVER_USUAL,   /* its size on all channels over their usual activity */
    TW_IED_PATTERN_OVER_NEAR, /* and over nearby activity with the same field */
    TW_IED_FORWARD,
    TW_IED_LATERAL,
    TW_IED_AS_RECORDED,
    TW_IED_CLOCKWORK, /* 0 to 1: how exactly a small wave returns at a fixed interval */
    TW_IED_N_MEASURES
} TwIedMeasure;

G_STATIC_ASSERT(TW_IED_N_MEASURES == TW_IED_N_CONTEXT);

/* Keeps ratios finite, and tiny waves on a flat line small. */
#define TW_IED_FLOOR_UV 1.0

typedef struct {
    guint channel;
    int index; /* in the block */
} TwIedPeak;

const char *tw_ied_measure_name(TwIedMeasure measure);

/* The largest peak near `index` on any of `channels` (bits). A peak that it has returned is returned again.
 */
TwIedPeak tw_ied_find_peak(const TwIedBlock *block, guint64 channels, int index);

void tw_ied_measure_peak(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event);

/* Its steps, in order. */
void tw_ied_measure_shape(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event);
void tw_ied_measure_field(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event);
void tw_ied_measure_recurrence(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event);
void tw_ied_grade_cues(TwIedEvent *event);

/* The middle 2 * `reach` + 1 values of a line around the true peak, which lies `shift` samples after line[0].
 */
void tw_ied_centre(const float *line, double shift, int reach, float *centred);
