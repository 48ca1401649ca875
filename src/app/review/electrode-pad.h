/* A button for each electrode, placed as on a head seen from above. */
#pragma once

#include "recording/electrode.h"

#include <gtk/gtk.h>

/* `button_type` is GTK_TYPE_BUTTON or one derived from it. Each activates `action` with its TwElectrode
 * ("i"). */
GtkWidget *tw_electrode_pad_new(GType button_type, const char *action, GtkWidget *buttons[TW_N_ELECTRODES]);
