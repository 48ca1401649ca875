/* Chooses a rater's next case. It knows nothing of files or signals, and is not safe across threads. */
#pragma once

#include "study/scale.h"
#include "study/store/cases.h"

typedef enum {
    TW_CHOOSE_REVEALING, /* what adds most to the precision of the coefficients, with spaced repeats */
    TW_CHOOSE_EVENLY,    /* at random within each point of the scale: for tests, which must be comparable */
    TW_CHOOSE_RANDOMLY,  /* where the standard is unknown */
} TwChoiceRule;

typedef enum {
    TW_SHOWING_FIRST,
    TW_SHOWING_CHECK,  /* an unannounced repeat, for self-agreement */
    TW_SHOWING_SPACED, /* a repeat of a mistake */
} TwShowing;

typedef struct TwChooser TwChooser;

TwChooser *tw_chooser_new(TwScale scale, TwChoiceRule rule, guint32 seed);
void tw_chooser_free(TwChooser *chooser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwChooser, tw_chooser_free)

/* Adds a copy of a case that may be chosen, unless it is there already. `standard` is NAN when unknown. */
void tw_chooser_offer(TwChooser *chooser, const TwCase *eeg_case, double standard);
/* How many more cases an endless source should offer before the next choice. */
guint tw_chooser_appetite(const TwChooser *chooser);
guint tw_chooser_count_unseen(const TwChooser *chooser);

/* Notes an offered case as shown. Call it for the rater's earlier scores too, in their order. */
void tw_chooser_note_shown(TwChooser *chooser, const char *id);
void tw_chooser_note_score(TwChooser *chooser, const char *id, gboolean mistake);
/* It is never chosen again, nor shown for comparison. */
void tw_chooser_withdraw(TwChooser *chooser, const char *id);
/* Repeats, from now on, only the cases that are shown from now on. */
void tw_chooser_start_afresh(TwChooser *chooser);

/* A copy of the next case, which is noted as shown; NULL when none is left. */
TwCase *tw_chooser_next(TwChooser *chooser, gboolean allow_repeats, TwShowing *showing);

/* Copies of the unseen cases of the same record and channel as this one, by time. */
GPtrArray *tw_chooser_siblings(const TwChooser *chooser, const TwCase *eeg_case);

/* A copy of the case most like this one among those whose standard is `wanted`, or failing that lies that
 * way. Cases already scored come first, since showing another gives it away. NULL when there is none. */
TwCase *tw_chooser_contrast(const TwChooser *chooser, const TwCase *eeg_case, double standard, int wanted,
                            gboolean *unseen);
