/* A trainee's calls in the normal-or-abnormal drill, as the study keeps them. */
#pragma once

#include "study/screening/drill.h"

/* Stores `count` answered cases, all or none. */
gboolean tw_drill_save_calls(TwStudy *study, const char *rater, TwDrillCase *const *cases, guint count,
                             GError **error);

typedef struct {
    gboolean abnormal, called_abnormal;
    gint64 time_us;
} TwDrillCall;

/* TwDrillCall, oldest first: the rater's first call on each record. */
GArray *tw_drill_load_calls(TwStudy *study, const char *rater, GError **error);

TwConfusion tw_drill_tally_calls(const TwDrillCall *calls, guint count);
