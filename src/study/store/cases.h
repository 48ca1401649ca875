/* A case is one thing to be judged: a moment of a recording, or of a simulation, and what is known of it. */
#pragma once

#include "recording/recording.h"
#include "study/store/study.h"

/* What the rater is asked. The first two have the values of TwScale. The numbers are stored. */
typedef enum {
    TW_ANY_TASK = -1,
    TW_TASK_ORGANIZATION,
    TW_TASK_IED,
    TW_TASK_REPORT,    /* grade the 16 items */
    TW_TASK_SCREENING, /* normal or abnormal */
    TW_TASK_MARKING,   /* mark the IEDs of a stretch, for a panel */
    TW_N_TASKS
} TwTask;

typedef enum {
    TW_ORIGIN_REAL,
    TW_ORIGIN_SIMULATED, /* from `recipe` alone */
    TW_ORIGIN_PLANTED,   /* `recipe` applied to `recording` */
    TW_ORIGIN_ITEM,      /* a row of a scores table, without signals: only `item` */
    TW_N_ORIGINS
} TwOrigin;

const char *tw_task_id(TwTask task); /* "ied" */

#define TW_CASE_MAX_TERMS 8
/* A recipe can give the answer away, so in a blind pack it is this sign followed by the case's id. */
#define TW_RECIPE_WITHHELD '#'

/* An absent text is NULL, and an absent number NAN. */
typedef struct {
    char id[TW_ID_SIZE]; /* follows from the next seven members */
    TwTask task;
    TwOrigin origin;
    char *recording; /* digest, from tw_study_add_recording() */
    char *recipe;
    char *item;
    double time_s; /* a segment's start, or an IED's peak */
    char *channel; /* for organization "left" or "right" */

    double duration_s; /* of the segment or stretch; 0 for an IED */
    char *record;      /* groups the cases of one record; the recording's digest unless given */
    gboolean in_panel; /* on the list that a panel scores */

    /* The answers, which a blind pack leaves out. */
    guint n_terms; /* 0 until measured */
    double terms[TW_CASE_MAX_TERMS];
    double engine_score;
    double engine_unbounded;
    double engine_spread; /* likely disagreement; with a `label_source`, the SD of its raters */
    double record_score;  /* the engine's for the whole record */
    double label;         /* imported, on the task's scale */
    char *label_source;   /* whose it is */
    char *note;           /* what is known of it */
    char *detail;         /* JSON, for whoever made the case */
} TwCase;

/* Every member absent. */
TwCase tw_case_blank(TwTask task, TwOrigin origin);
TwCase *tw_case_copy(const TwCase *eeg_case);
void tw_case_free(TwCase *eeg_case);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwCase, tw_case_free)

/* Sets `id`, from the members that identify the case. */
void tw_case_identify(TwCase *eeg_case);

/* Sets `id` and stores a copy. If the study has the case already, what is given replaces what is stored and
 * what is absent stays. */
gboolean tw_study_put_case(TwStudy *study, TwCase *eeg_case, GError **error);
/* G_IO_ERROR_NOT_FOUND when there is none. */
TwCase *tw_study_get_case(TwStudy *study, const char *id, GError **error);
/* TwCase, by record and time. */
GPtrArray *tw_study_list_cases(TwStudy *study, TwTask task, GError **error);
/* Id to TwCase, borrowed from `cases`. */
GHashTable *tw_cases_by_id(const GPtrArray *cases);
guint tw_study_count_cases(TwStudy *study, TwTask task);

/* The signals of a case: from its file with the reader's correction, from a pack's excerpt, or from its
 * recipe. `time_s` is set to where the case lies in them, which in an excerpt is not the case's own `time_s`.
 * G_IO_ERROR_NOT_FOUND, naming the file, when a recording is no longer to be found. */
TwRecording *tw_study_open_case(TwStudy *study, const TwCase *eeg_case, double *time_s, GError **error);

/* The same for many cases in turn: it keeps the last file open. Start it as {study}. */
typedef struct {
    TwStudy *study;
    char *digest;
    TwRecording *recording;
} TwCaseReader;

TwRecording *tw_case_reader_open(TwCaseReader *reader, const TwCase *eeg_case, double *time_s,
                                 GError **error);
void tw_case_reader_clear(TwCaseReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TwCaseReader, tw_case_reader_clear)

/* The scoring function that was built from a panel for this task, as a model file; NULL when there is none.
 */
GBytes *tw_study_get_model(TwStudy *study, TwTask task);
/* NULL goes back to the engine's own. */
gboolean tw_study_set_model(TwStudy *study, TwTask task, GBytes *model, GError **error);
