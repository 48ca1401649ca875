/* Puts cases on a study's panel list: the cases that its packs hold. */
#pragma once

#include "study/store/cases.h"

typedef enum { TW_ENROL_LEFT, TW_ENROL_RIGHT, TW_ENROL_BOTH } TwEnrolSides;

#define TW_ENROL_MAX_COUNT 10000
#define TW_ENROL_SEGMENTS 5
#define TW_ENROL_CANDIDATES 10
#define TW_ENROL_STRETCHES 60

typedef struct {
    /* TW_TASK_ORGANIZATION: clean segments. TW_TASK_IED: sharp transients that the engine proposes.
     * TW_TASK_MARKING: stretches of 30 s for a panel to mark, which starts the first phase. */
    TwTask task;
    guint count; /* the most from each recording; 0 for the defaults above */
    TwEnrolSides sides;
} TwEnrolment;

/* `paths` ends in NULL. It lists recordings, folders of them and, for IEDs, events tables, whose labels
 * become the standard. A recording that gives no case is passed over with a warning; a bad table adds
 * nothing. */
gboolean tw_study_enrol(TwStudy *study, const char *const *paths, const TwEnrolment *enrolment, guint *n_new,
                        GPtrArray *warnings, const TwProgress *progress, GError **error);

/* Built-in cases, for organization or IEDs. */
gboolean tw_study_enrol_simulated(TwStudy *study, TwTask task, guint count, guint32 seed, guint *n_new,
                                  const TwProgress *progress, GError **error);
