/* Two names of one rater. The study remembers a join, so packs and tables under the old name still fit. */
#pragma once

#include "study/store/study.h"

/* SQL for the key that the rater's key in `value` now stands for. */
#define TW_JOINED_KEY(value)                                                                                 \
    "coalesce((SELECT f.value FROM facts f WHERE f.key = 'joined ' || " value "), " value ")"

/* Gives all the work of `name` to `kept`. Where both scored a case, the earlier score stands. */
gboolean tw_study_join_raters(TwStudy *study, const char *name, const char *kept, GError **error);
/* The name that this one was joined to, or else a copy of it. */
char *tw_study_joined_name(TwStudy *study, const char *name);
/* Makes the joins of another study in this one. */
gboolean tw_study_copy_joins(TwStudy *study, TwStudy *source, GError **error);
