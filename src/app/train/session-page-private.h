#pragma once

#include "app/train/case-stage.h"
#include "app/train/feedback.h"
#include "app/train/score-bar.h"
#include "app/train/session-page.h"

typedef enum {
    TW_STEP_WAITING, /* for the next case */
    TW_STEP_ASKING,
    TW_STEP_MENDING, /* the case before is back, for another score */
    TW_STEP_ANSWERED,
    TW_STEP_SUMMARY, /* between two rounds */
    TW_STEP_ENDED,
} TwSessionStep;

struct _TwSessionPage {
    AdwBin parent_instance;
    GtkStack *stack, *side;
    AdwBin *summary;
    GtkLabel *title, *who, *place, *question, *instruction, *provenance, *lesson_label;
    GtkProgressBar *round;
    GtkBox *cues;
    GtkWidget *work, *controls, *compare, *next, *mend;
    TwCaseStage *stage;
    TwScoreBar *bar;
    TwFeedback *feedback;

    TwWorkspace *workspace;
    TwTraining *training;
    TwSessionStep step;
    TwShownCase *current;
    TwShownCase *previous; /* while its score may still be mended */
    TwShownCase *other;    /* for the side-by-side */
    GQueue ready;
    gboolean exhausted, warned, unannounced_scores;
    gint64 asked_us;
    GCancellable *opening, *preparing, *contrasting;
};

/* session-page.c */
void tw_session_page_begin(TwSessionPage *self);
void tw_session_page_advance(TwSessionPage *self);
void tw_session_page_show_other(TwSessionPage *self, TwShownCase *other);

/* session-page-labels.c */
void tw_session_page_introduce(TwSessionPage *self);
/* Brings the controls and the labels beside the case into line with `step`. */
void tw_session_page_set_step(TwSessionPage *self, TwSessionStep step);

/* session-page-jobs.c */
void tw_session_page_open(TwSessionPage *self, const TwPlan *plan);
void tw_session_page_prepare_ahead(TwSessionPage *self);
void tw_session_page_find_other(TwSessionPage *self, int score);
