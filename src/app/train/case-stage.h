/* A case highlighted in its page, alone or side by side with another. It names no file and shows no clock. */
#pragma once

#include "app/traces/trace-settings.h"
#include "study/teaching/shown-case.h"

#include <adwaita.h>

#define TW_TYPE_CASE_STAGE (tw_case_stage_get_type())
G_DECLARE_FINAL_TYPE(TwCaseStage, tw_case_stage, TW, CASE_STAGE, AdwBin)

TwTraceSettings *tw_case_stage_get_settings(TwCaseStage *self);
/* As tw_trace_view_add_keys(). */
void tw_case_stage_add_keys(TwCaseStage *self, GtkWidget *host);

/* Without anything of its answer. NULL shows that a case is on its way. */
void tw_case_stage_show(TwCaseStage *self, TwShownCase *shown);
/* Draws its page ahead. */
void tw_case_stage_prepare(TwCaseStage *self, const TwShownCase *shown);
/* Draws the standard's reasons on the case. */
void tw_case_stage_reveal(TwCaseStage *self);

/* Puts `other` beside the case; NULL keeps its place until it comes. */
void tw_case_stage_compare(TwCaseStage *self, TwShownCase *other);
void tw_case_stage_stop_comparing(TwCaseStage *self);
gboolean tw_case_stage_is_comparing(TwCaseStage *self);
void tw_case_stage_take_focus(TwCaseStage *self);
