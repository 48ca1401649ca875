/* Groups the marks that a panel made on one recording (Bagheri et al. 2017, section 2.3). */
#pragma once

#include "recording/recording.h"
#include "study/store/marks.h"

/* Two marks that overlap by half of the shorter, on any channels, are in one cluster. `marks` is in order of
 * onset. Returns a GPtrArray of borrowed TwMark for each cluster. */
GPtrArray *tw_marks_cluster(const GPtrArray *marks);

guint tw_cluster_count_raters(const GPtrArray *cluster);

/* The mark whose waveform has the greatest summed correlation with the others', and the time of its sharpest
 * point. `shift_s` is added to a mark's time to find it in `recording`, and `peak_s` includes it. */
const TwMark *tw_cluster_representative(const GPtrArray *cluster, TwRecording *recording, double shift_s,
                                        double *peak_s, GError **error);
