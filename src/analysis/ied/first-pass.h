/* The cheap first pass of detection: sharp transients that are worth a score. */
#pragma once

#include "analysis/ied/measures.h"

/* How many times the usual activity of its channel a peak must measure. */
#define TW_IED_PROMINENCE 3.4

/* TwIedPeak in time order, with indices from `from` to before `to`. A transient gives a few at most: on the
 * channels and phases that show it best. */
GArray *tw_ied_propose(const TwIedBlock *block, int from, int to, double prominence);

/* A TwIedEvent for each proposal in a recording, for short ones. */
GArray *tw_ied_measure_proposals(TwRecording *recording, double prominence, GError **error);
