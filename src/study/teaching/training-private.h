#pragma once

#include "study/teaching/training.h"

/* What marks a score in the study, beside its kind. */
#define TW_ANSWER_SPACED "{\"repeat\":\"spaced\"}"
#define TW_ANSWER_MENDED "{\"repeat\":\"mended\"}"

typedef struct {
    TwCase *eeg_case;
    TwShowing showing;
} TwQueued;

struct TwTraining {
    TwStudy *study;
    TwEngine *engine;
    TwPlan plan;
    guint length;
    GHashTable *lost;  /* digests of recordings that are not to be found; for the worker */
    GPtrArray *record; /* TwShownCase: the segments handed out of the record in hand; for the worker */

    GMutex lock; /* for all below */
    TwStoredSession *session;
    TwChooser *chooser;
    guint n_made;        /* built-in cases */
    GArray *results;     /* TwResult */
    GArray *queue;       /* TwQueued: chosen and not yet scored */
    guint n_handed;      /* how many of the queue are handed out */
    GPtrArray *revealed; /* ids of unscored cases that were shown for comparison */
};

gboolean tw_training_uses_builtin(const TwTraining *self);
/* With the lock held. */
gboolean tw_training_save(TwTraining *self, GError **error);
/* Fills the chooser from the study, and for a stored session restores its plan, results and queue. */
gboolean tw_training_load(TwTraining *self, GError **error);
