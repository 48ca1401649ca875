/* "Add Recordings": the button, the progress while cases are made in the background, and the report.
 *
 * Signal: "added" (const char *collection), once cases have been made. */
#pragma once

#include "app/shell/workspace.h"
#include "study/scale.h"

#define TW_TYPE_INTAKE_BAR (tw_intake_bar_get_type())
G_DECLARE_FINAL_TYPE(TwIntakeBar, tw_intake_bar, TW, INTAKE_BAR, AdwBin)

GtkWidget *tw_intake_bar_new(TwWorkspace *workspace);
/* For a table whose scores would fit either scale. */
void tw_intake_bar_set_scale(TwIntakeBar *self, TwScale scale);
void tw_intake_bar_choose_folder(TwIntakeBar *self);
