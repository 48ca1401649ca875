/* A case of a panel's list on its traces, with nothing of its answer: a highlighted segment or event, or a
 * stretch that cannot be scrolled out of.
 *
 * Signals: "shown" (double time_s, where the case lies in the traces); "failed" (const GError *). */
#pragma once

#include "app/traces/trace-view.h"
#include "study/store/cases.h"

#define TW_TYPE_CASE_TRACES (tw_case_traces_get_type())
G_DECLARE_FINAL_TYPE(TwCaseTraces, tw_case_traces, TW, CASE_TRACES, AdwBin)

TwCaseTraces *tw_case_traces_new(void);
TwTraceView *tw_case_traces_get_view(TwCaseTraces *self);
/* Opens it on a worker, in place of any that is being opened. NULL empties the view. */
void tw_case_traces_open(TwCaseTraces *self, TwStudy *study, const TwCase *eeg_case);
