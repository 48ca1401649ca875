/* The figures of a lesson, small: what to look for, beside the advice that names it. */
#pragma once

#include <gtk/gtk.h>

/* Empty until the figures have been simulated, and for a lesson that does not exist. */
GtkWidget *tw_cue_picture_new(const char *lesson_id);
