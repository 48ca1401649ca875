/* Takes a panel from one phase to another. Leaving the first turns its marks into the events that everyone
 * scores. */
#pragma once

#include "study/panel/protocol.h"

typedef struct {
    guint n_marks, n_clusters;
    guint n_events; /* clusters with marks by two raters or more */
} TwMasterList;

/* Going to the second or third phase clusters the marks anew, so late packs count; an event that is on the
 * list already stays, with its scores. Refuses a list that would be empty. `warnings` may be NULL. */
gboolean tw_panel_enter_phase(TwStudy *study, TwPhase phase, TwMasterList *list, GPtrArray *warnings,
                              const TwProgress *progress, GError **error);
