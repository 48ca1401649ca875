/* Scores are only ever added: a correction is a new row. */
#pragma once

#include "study/store/cases.h"

/* The numbers are stored. */
typedef enum {
    TW_SCORE_FIRST,
    TW_SCORE_REPEAT,     /* the case was shown again; the score before still stands */
    TW_SCORE_CORRECTION, /* stands in place of the scores before */
    TW_N_SCORE_KINDS
} TwScoreKind;

typedef struct {
    char id[TW_ID_SIZE];
    char case_id[TW_ID_SIZE];
    char session_id[TW_ID_SIZE]; /* "" outside a session */
    char *rater;                 /* in lists, always spelled as in tw_study_list_raters() */
    TwScoreKind kind;
    double value;      /* on the task's scale; for screening 0 is normal and 1 abnormal */
    char *answer;      /* JSON, where one number is not all of it: a report's grades. May be NULL */
    gint64 time_us;    /* since 1970 */
    double response_s; /* 0 when unknown */
    char *montage;     /* may be NULL */
    gboolean standard_seen;
    int phase; /* of a panel study; else 0 */
} TwScore;

void tw_score_free(TwScore *score);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScore, tw_score_free)

/* Stores a copy, setting `id` and `time_us` if they are empty. The case must be in the study. */
gboolean tw_study_add_score(TwStudy *study, TwScore *score, GError **error);

/* Refuses a study that holds a score off its scale, as only an altered file can. */
gboolean tw_study_check_scores(TwStudy *study, GError **error);

/* TwScore, oldest first. `rater` is NULL for everyone. */
GPtrArray *tw_study_list_scores(TwStudy *study, TwTask task, const char *rater, GError **error);
GPtrArray *tw_study_list_session_scores(TwStudy *study, const char *session_id, GError **error);
/* Only the one that stands for each rater and case: the last correction, else the first score. */
GPtrArray *tw_study_list_standing_scores(TwStudy *study, TwTask task, const char *rater, GError **error);

typedef struct {
    guint n;     /* experts who scored the case */
    double mean; /* NAN without any */
    double sd;   /* NAN below two */
} TwPanelScore;

/* Case id to TwPanelScore, for each case that an expert other than `without`, which may be NULL, has scored.
 */
GHashTable *tw_study_panel_scores(TwStudy *study, TwTask task, const char *without, GError **error);
/* The same for one case. */
gboolean tw_study_panel_score(TwStudy *study, const char *case_id, const char *without, TwPanelScore *panel,
                              GError **error);
