/* Builds a standard from the study's panel, shows the analyses behind it, and puts it in force. */
#pragma once

#include "app/educator/chore-bar.h"

GtkWidget *tw_standard_page_new(TwWorkspace *workspace, TwChoreBar *chores);
