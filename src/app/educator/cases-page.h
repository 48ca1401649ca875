/* A study's cases beside their traces, to look through before they are handed out, and to leave some out. */
#pragma once

#include "app/shell/workspace.h"

GtkWidget *tw_cases_page_new(TwWorkspace *workspace);
