/* The desktop's file dialogs. `chosen` is not called when the user cancels or `owner` is gone. */
#pragma once

#include <gtk/gtk.h>

typedef enum { TW_CHOOSE_FILE, TW_CHOOSE_FILES, TW_CHOOSE_FOLDER, TW_CHOOSE_SAVE } TwChoice;

typedef struct {
    TwChoice choice;
    const char *title;
    const char *kind;       /* "Recordings"; NULL for any file */
    const char *extensions; /* "edf bdf"; a name to save under gets the first unless it has one of them */
    const char *suggested_name;
} TwFileRequest;

typedef void (*TwFilesChosen)(gpointer owner, const char *const *paths);

void tw_choose_files(GtkWidget *owner, const TwFileRequest *request, TwFilesChosen chosen);

/* Answers the open dialog as the user would, for drops and for tests. FALSE when none is open. */
gboolean tw_choose_files_answer(const char *const *paths);
