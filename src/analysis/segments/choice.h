/* Chooses the clean, awake, eyes-closed segments that the papers had a person choose. */
#pragma once

#include "analysis/segments/caution.h"
#include "analysis/segments/segment.h"

#define TW_SEGMENTS_WANTED 10

/* All zero gives the defaults. */
typedef struct {
    guint wanted;              /* default 10 */
    TwElectrodeSet electrodes; /* those that will be measured; default the 16 lateral ones */
    double start_s, end_s;     /* where to look; default everywhere */
    gboolean may_drop_ears;    /* for a caller that measures the choice's `recording` */
} TwSegmentOptions;

typedef struct {
    TwRecording *recording; /* the one given, with its ears marked bad if they were dropped */
    GArray *examined;       /* TwSegment by time, on a 5 s grid from the start of each unbroken run */
    GArray *starts_s;       /* double, by time: the `wanted` cleanest usable ones, spread out among equals */
    TwElectrodeSet bad;     /* spoiled nearly throughout; these do not count against a segment */
    gboolean eyes_open;     /* likely, in the chosen segments */
    gboolean drowsy;        /* likewise */
    char *why_none;         /* a translated sentence when `starts_s` is empty, else NULL */
    const char *why_none_phrase; /* the same in English */
    guint cautions;              /* TwCaution bits: what it warned of */
} TwSegmentChoice;

/* A long recording is sampled evenly, so time and memory are bounded, and is searched further only when that
 * finds too few. If every segment has artifacts, the least disturbed are taken, with a warning; none is
 * chosen only when the recording is too short, flat or without EEG, which is not an error. Warns of too few
 * segments, open eyes and drowsiness. `options` and `warnings` may be NULL. */
TwSegmentChoice *tw_segments_choose(TwRecording *recording, const TwSegmentOptions *options,
                                    GPtrArray *warnings, const TwProgress *progress, GError **error);
void tw_segment_choice_free(TwSegmentChoice *choice);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwSegmentChoice, tw_segment_choice_free)
