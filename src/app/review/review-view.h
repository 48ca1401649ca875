#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_review_view_new(TwWorkspace *workspace);
/* `time_s` is NAN for the remembered place; `channel` may be NULL. */
void tw_review_view_show(GtkWidget *view, TwRecording *recording, double time_s, const char *channel);
/* Adds Review's groups to the page of the preferences window. */
void tw_review_add_preferences(AdwPreferencesPage *page);
