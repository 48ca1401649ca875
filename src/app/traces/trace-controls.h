/* A row of menus for the montage, sensitivity, filters and page length of a TwTraceSettings. */
#pragma once

#include "app/traces/trace-settings.h"

#include <adwaita.h>

#define TW_TYPE_TRACE_CONTROLS (tw_trace_controls_get_type())
G_DECLARE_FINAL_TYPE(TwTraceControls, tw_trace_controls, TW, TRACE_CONTROLS, GtkBox)

/* About 560 pixels wide. In a template, set the property "settings". */
GtkWidget *tw_trace_controls_new(TwTraceSettings *settings);

/* Adds a command at the foot of the montage menu. */
void tw_trace_controls_add_montage_item(TwTraceControls *self, const char *label, const char *action);
