/* What the tests of Train share: a trainee at the keyboard, and a look at what they can see and hear. */
#pragma once

#include "gui/driver.h"
#include "study/store/scores.h"

void trainee_wait_for_case(guint number);
/* The scores in the open study, oldest first. */
GPtrArray *trainee_scores(TwTask task, const char *rater);
/* The case that the trainee is being asked, read from the stored session rather than from the window. */
TwCase *trainee_current_case(void);

/* Every text in the Train view, shown or hidden: labels, tooltips, and accessible names and descriptions. */
char *trainee_read_view(void);
/* A checksum of how a widget looks. */
char *trainee_look_at(GtkWidget *widget);
