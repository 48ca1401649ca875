/* A pack: the cases of a study's panel list with their excerpts, in a study file of its own. It holds no file
 * name, path, header, annotation, or anyone's scores. */
#pragma once

#include "runtime/progress.h"
#include "study/store/cases.h"

typedef struct {
    /* Practice carries the standard: the panel's mean where there is one, and the study's own function.
     * A test carries no answers. A panel pack carries none either, and holds the current phase's work. */
    TwPurpose purpose;
    TwTask task;       /* TW_ANY_TASK for all */
    const char *rater; /* NULL for anyone. A panel pack for one rater holds what they have not yet done. */
} TwPackOptions;

/* Written atomically. Refuses to replace a study, or a pack that someone has worked in. */
gboolean tw_pack_write(TwStudy *study, const char *path, const TwPackOptions *options, guint *n_cases,
                       const TwProgress *progress, GError **error);

/* That of the study's last pack, so that a panel is not sent the answers by oversight. */
TwPurpose tw_pack_likely_purpose(TwStudy *study);

/* Writes a panel pack into `folder` for each rater with tie-breaks left, and returns the paths. */
GPtrArray *tw_pack_write_tie_breaks(TwStudy *study, const char *folder, const TwProgress *progress,
                                    GError **error);

/* Refuses a path that holds a study or a pack that someone has worked in. */
gboolean tw_check_replaceable(const char *path, GError **error);
