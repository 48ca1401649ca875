/* The answer to a case: the verdict, the standard with its source, and its reasons. */
#pragma once

#include "study/teaching/shown-case.h"

#include <adwaita.h>

#define TW_TYPE_FEEDBACK (tw_feedback_get_type())
G_DECLARE_FINAL_TYPE(TwFeedback, tw_feedback, TW, FEEDBACK, AdwBin)

/* `score` is NAN for none. With `of_record` it is the mean of the segments that `shown` closes. */
void tw_feedback_show(TwFeedback *self, TwShownCase *shown, double score, gboolean of_record);
/* Adds the case that it is compared with to the drawing; may be NULL. */
void tw_feedback_set_other(TwFeedback *self, TwShownCase *other);
/* Leaves nothing of the answer in any widget. */
void tw_feedback_clear(TwFeedback *self);

/* The id of the lesson that best explains what is shown, or NULL when nothing is. */
const char *tw_feedback_lesson(TwFeedback *self);
/* The verdict and its reason, to be read aloud; "" when cleared. */
char *tw_feedback_summarise(TwFeedback *self);

static inline int tw_feedback_width_in(int window_width)
{
    return CLAMP(window_width * 27 / 100, 340, 500);
}
