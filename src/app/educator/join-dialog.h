/* Asks which two names are one rater, and joins them. */
#pragma once

#include "app/educator/chore-bar.h"

/* `names` holds at least two. */
void tw_join_dialog_present(TwChoreBar *chores, const char *const *names);
