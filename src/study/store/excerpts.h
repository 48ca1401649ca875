/* Excerpts: the signals around cases, held inside a study, without the header or annotations of their file.
 */
#pragma once

#include "study/store/cases.h"

#define TW_EXCERPT_MAX_S 1800.0

/* Stores the EEG, ECG, EOG and EMG of a span, at 256 Hz or less. `span->start_s` becomes the time of its
 * first sample. */
gboolean tw_study_add_excerpt(TwStudy *study, TwRecording *recording, TwSpan *span, char id[TW_ID_SIZE],
                              GError **error);
/* Says that the case lies `time_s` into the excerpt. */
gboolean tw_study_link_excerpt(TwStudy *study, const char *case_id, const char *excerpt_id, double time_s,
                               GError **error);

/* Gives a case the excerpts of another, where it lies `later_s` after that one. */
gboolean tw_study_share_excerpt(TwStudy *study, const char *case_id, const char *other_id, double later_s,
                                GError **error);

/* The id of the case's excerpt, or NULL. `time_s`, which may be NULL, is set to where the case lies in it. */
char *tw_study_find_excerpt(TwStudy *study, const char *case_id, double *time_s);
TwRecording *tw_study_open_excerpt(TwStudy *study, const char *id, GError **error);
