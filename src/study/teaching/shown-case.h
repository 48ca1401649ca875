/* A case made ready for the screen: its signals, and apart from them its answer. It never changes once it is
 * handed out, and is reference counted. */
#pragma once

#include "montage/legibility.h"
#include "study/standard.h"
#include "study/teaching/chooser.h"
#include "study/teaching/evidence.h"

typedef struct {
    TwStandard standard; /* its source is TW_STANDARD_NONE in a blind pack, and the rest is then unset */
    char *source;        /* translated: whose standard it is */
    TwEvidence evidence;
    double low, high; /* the range that the standard is good for */
} TwAnswer;

typedef struct {
    TwScale scale;
    TwRecording *recording;
    TwSpan span;                 /* to highlight, in the recording; its length is the same for every case */
    char line[TW_IED_NAME_SIZE]; /* to highlight; "" for all */
    TwLegibility needed;         /* zeros for organization, where amplitude is a cue */

    /* Everything below gives the case away. */
    TwCase *eeg_case;
    TwShowing showing;
    gboolean is_twin; /* for a side-by-side: the other case's EEG, changed */
    char *file_name;  /* NULL when simulated, or in a pack */
    TwAnswer answer;
    TwAnswer *record; /* for the last of the five segments of a record: theirs together. Else NULL */
} TwShownCase;

/* Measures it afresh. `rater`, who may be NULL, is left out of a panel. */
TwShownCase *tw_shown_case_open(TwStudy *study, const TwEngine *engine, const TwCase *eeg_case,
                                const char *rater, GError **error);
/* Sets `record` of the last of some segments. */
void tw_shown_case_close_record(const TwEngine *engine, TwShownCase *const *segments, guint count);

TwShownCase *tw_shown_case_ref(TwShownCase *shown);
void tw_shown_case_unref(TwShownCase *shown);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwShownCase, tw_shown_case_unref)
