/* "Add recordings": makes cases from users' files, and takes what their tables say of them. */
#pragma once

#include "runtime/progress.h"
#include "study/scale.h"
#include "study/store/study.h"

typedef struct {
    guint n_recordings;         /* that were read */
    guint n_cases[TW_N_SCALES]; /* planted ones apart */
    guint n_planted;
    guint n_imported[TW_N_SCALES]; /* of the cases, those whose standard comes from a table */
    guint n_contradicted;          /* left out, since the engine's score contradicts what is known */
    char *collection;              /* that the first recording joined; NULL when none was read */
    GPtrArray *tables;             /* the names of those that were used */
    GPtrArray *problems;           /* translated sentences, each naming a file */
} TwIntake;

/* `paths` ends in NULL, and names recordings, folders, and labels, events or scores tables. A table that is
 * named brings its recordings with it; one that only lies beside or above the recordings, within the folders
 * named, is read for what it says of them. `scale` is taken for a table whose scores would fit either scale.
 *
 * A file that cannot be read is a problem, and the rest go on. It fails only when it is cancelled or the
 * study cannot be written, and the recordings done by then stay. Adding a recording again adds no case twice.
 */
TwIntake *tw_intake_run(TwStudy *study, const char *const *paths, TwScale scale, const TwProgress *progress,
                        GError **error);
void tw_intake_free(TwIntake *intake);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIntake, tw_intake_free)
