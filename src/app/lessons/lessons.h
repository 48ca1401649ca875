/* Short illustrated lessons, in a window of their own beside the case that they explain. */
#pragma once

#include "simulate/kind.h"

#include <gtk/gtk.h>

#define TW_LESSON_ORGANIZATION_SCALE "organization-scale"
#define TW_LESSON_IED_SCALE "ied-scale"

/* Opens the lessons over `parent`'s window, at that lesson, or at the first when `lesson_id` is NULL. */
void tw_lessons_show(GtkWidget *parent, const char *lesson_id);

/* The id of the lesson on a cue or term of either scale ("delta_share", "slow_wave"), or NULL. */
const char *tw_lesson_for_cue(const char *cue);
/* The id of the lesson on what the simulator planted, or NULL. */
const char *tw_lesson_for_kind(TwSimKind kind);
/* Translated; NULL for an unknown id. */
const char *tw_lesson_title(const char *lesson_id);
