/* Marks on recordings. They live in the study, since recordings are never modified. */
#pragma once

#include "study/store/study.h"

/* The numbers are stored. */
typedef enum {
    TW_ANY_MARK = -1,
    TW_MARK_NOTE,     /* a reader's own */
    TW_MARK_ACCEPTED, /* verdicts on the engine's detections */
    TW_MARK_REJECTED,
    TW_MARK_PANEL, /* from the first phase of a panel study; hidden from other raters */
    TW_N_MARK_KINDS
} TwMarkKind;

typedef struct {
    char id[TW_ID_SIZE];
    char *recording; /* digest, from tw_study_add_recording() */
    TwMarkKind kind;
    double onset_s;
    double duration_s;
    char *channel; /* NULL for all */
    char *text;    /* may be NULL */
    int score;     /* 0 for none */
    char *rater;   /* may be NULL */
} TwMark;

TwMark *tw_mark_copy(const TwMark *mark);
void tw_mark_free(TwMark *mark);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwMark, tw_mark_free)

/* Adds a copy, setting `id` if it is empty, or replaces the mark with that id, even one that was removed. */
gboolean tw_study_put_mark(TwStudy *study, TwMark *mark, GError **error);
gboolean tw_study_remove_mark(TwStudy *study, const char *id, GError **error);
/* TwMark, by recording and onset. `digest` is NULL for every recording. */
GPtrArray *tw_study_list_marks(TwStudy *study, const char *digest, TwMarkKind kind, GError **error);
