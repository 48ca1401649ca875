/* Lets a rater mark IEDs on a trace view, a stretch at a time, and stores each mark at once.
 *
 * Signal: "finished" (guint marks), when the rater goes on from the last page of the stretch. */
#pragma once

#include "app/shell/workspace.h"
#include "app/traces/trace-view.h"
#include "study/store/cases.h"

#define TW_TYPE_MARK_BAR (tw_mark_bar_get_type())
G_DECLARE_FINAL_TYPE(TwMarkBar, tw_mark_bar, TW, MARK_BAR, AdwBin)

TwMarkBar *tw_mark_bar_new(TwWorkspace *workspace, TwStudy *study, const char *rater, TwTraceView *traces);
/* `start_s` is where the stretch begins in the traces. NULL stops the marking. */
void tw_mark_bar_set_stretch(TwMarkBar *self, const TwCase *stretch, double start_s);
