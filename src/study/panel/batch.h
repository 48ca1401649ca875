/* Cases on their way to a study's panel list. They are opened and measured first, and stored all at once. */
#pragma once

#include "study/teaching/evidence.h"

typedef struct {
    TwStudy *study;
    TwEngine *engine;
    GPtrArray *cases;       /* TwCase */
    TwRecording *recording; /* the one last opened, with the study's correction */
    const char *digest;     /* of that one */
    GHashTable *files;      /* path to TwKnownRecording */
} TwBatch;

/* Refuses a pack. */
TwBatch *tw_batch_new(TwStudy *study, GError **error);
void tw_batch_free(TwBatch *batch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwBatch, tw_batch_free)

/* Quick when it is the file last opened. */
gboolean tw_batch_open(TwBatch *batch, const char *path, GError **error);
/* Adds a measured case of the open recording, and returns it, borrowed. `channel` may be NULL. */
TwCase *tw_batch_add_measured(TwBatch *batch, TwTask task, double time_s, const char *channel,
                              GError **error);
/* Adds a copy as it is. */
TwCase *tw_batch_add(TwBatch *batch, const TwCase *eeg_case);

/* `n_new` counts the cases that were not on the list before. */
gboolean tw_batch_store(TwBatch *batch, guint *n_new, GError **error);
