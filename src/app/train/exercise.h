/* An exercise that brings its own cases and screen. Train lists it on its start page, asks for the name and
 * the mode, and shows its widget, about 1366 by 660, under a bar with the title and "End Session". */
#pragma once

#include "app/shell/workspace.h"
#include "study/store/sessions.h"

typedef struct {
    const char *id;
    const char *title;     /* a word or two, marked for translation */
    const char *summary;   /* one short sentence, marked for translation */
    const char *icon_name; /* symbolic */
    /* A new widget for each session; it is destroyed when the session ends. The workspace has a study and a
     * rater. In TW_MODE_TEST it withholds every answer until the end. With `own_recordings` the trainee asked
     * for cases from tw_study_list_recordings() rather than built-in ones. It may end the session itself with
     * the action "train.leave". */
    GtkWidget *(*create)(TwWorkspace *workspace, TwSessionMode mode, gboolean own_recordings);
} TwExercise;

/* Ends in NULL. */
extern const TwExercise *const tw_exercises[];
