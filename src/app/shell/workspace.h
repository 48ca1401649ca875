/* What the views of one window share: the study, who is scoring, and ways to reach one another.
 * Each view is made by tw_NAME_view_new(TwWorkspace *) when it is first shown.
 *
 * Signals: "study-changed" (another study was opened, or its content changed). Property: "rater". */
#pragma once

#include "recording/recording.h"

#include <adwaita.h>

typedef struct TwStudy TwStudy;

#define TW_TYPE_WORKSPACE (tw_workspace_get_type())
G_DECLARE_FINAL_TYPE(TwWorkspace, tw_workspace, TW, WORKSPACE, GObject)

TwWorkspace *tw_workspace_new(void);

/* Borrowed until "study-changed". Opens the default study on first use; if that fails, the user has been told
 * and this is NULL. */
TwStudy *tw_workspace_get_study(TwWorkspace *self);
/* The name of the open study or pack; NULL for the default study, which this does not open. */
char *tw_workspace_study_title(TwWorkspace *self);
/* NULL for the default study. On failure the study before stays open. */
gboolean tw_workspace_open_study(TwWorkspace *self, const char *path, GError **error);
/* The same for one that is open already. */
void tw_workspace_set_study(TwWorkspace *self, TwStudy *study);
/* Call after writing something that other views show. */
void tw_workspace_study_changed(TwWorkspace *self);

const char *tw_workspace_get_rater(TwWorkspace *self); /* "" until a name is given */
void tw_workspace_set_rater(TwWorkspace *self, const char *name);

/* "review", "train", "progress" or "educator". */
void tw_workspace_show_view(TwWorkspace *self, const char *name);
/* Shows a moment of a recording in Review. `channel` may be NULL. */
void tw_workspace_show_recording(TwWorkspace *self, TwRecording *recording, double time_s,
                                 const char *channel);
/* Both take plain text. A cancelled error shows nothing. */
void tw_workspace_toast(TwWorkspace *self, const char *text);
void tw_workspace_show_error(TwWorkspace *self, const char *heading, const GError *error);
