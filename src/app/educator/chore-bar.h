/* Runs one piece of an educator's work on the study at a time, showing its progress and a way to stop it. */
#pragma once

#include "app/shell/workspace.h"
#include "runtime/progress.h"

typedef struct {
    TwStudy *study; /* a connection of its own, so that the window's is never kept waiting */
    GStrv paths;
    gpointer data;
    GPtrArray *warnings; /* shown at the end */
    char *outcome;       /* set by the work, for a toast; may stay NULL */
} TwChoreRun;

typedef struct {
    const char *doing, *failed; /* marked for translation */
    gboolean (*work)(TwChoreRun *run, const TwProgress *progress, GError **error);
    void (*done)(gpointer owner, TwChoreRun *run); /* after success; may be NULL */
    GDestroyNotify free_data;                      /* may be NULL */
} TwChore;

#define TW_TYPE_CHORE_BAR (tw_chore_bar_get_type())
G_DECLARE_FINAL_TYPE(TwChoreBar, tw_chore_bar, TW, CHORE_BAR, AdwBin)

TwChoreBar *tw_chore_bar_new(TwWorkspace *workspace);
/* `chore` must be static, and `owner` must live as long as the bar. Copies `paths`, which may be NULL, and
 * takes `data`. "study-changed" follows. */
void tw_chore_bar_start(TwChoreBar *self, const TwChore *chore, gpointer owner, const char *const *paths,
                        gpointer data);
/* Makes a widget insensitive while a chore runs. */
void tw_chore_bar_guard(TwChoreBar *self, GtkWidget *widget);
