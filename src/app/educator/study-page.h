/* The Educator's first page: add cases, hand out packs, collect them, and see who has done what. */
#pragma once

#include "app/educator/chore-bar.h"

GtkWidget *tw_study_page_new(TwWorkspace *workspace, TwChoreBar *chores);
