/* Single occurrences of transients: finding them in a scene, and putting them on the scalp. */
#pragma once

#include "simulate/sheet.h"
#include "simulate/simulate.h"

/* Adds to `found`, as TwSimTransient that do not recur, those that may reach into the span. Those that would
 * peak at or after `limit_s` are left out. */
void tw_occurrences_of_transient(const TwSimTransient *transient, double start_s, double end_s,
                                 double limit_s, GArray *found);
/* The same for a scene's transients and its passing artifacts. */
GArray *tw_occurrences_of_scene(const TwSimScene *scene, double start_s, double end_s, double limit_s);

/* Adds its waves, against a distant reference. */
void tw_occurrence_add(TwSheet *sheet, const TwSimTransient *occurrence);
/* Multiplies the sheet by what its disruption leaves of the ongoing activity. */
void tw_occurrence_flatten(TwSheet *sheet, const TwSimTransient *occurrence);

TwSimPlanted tw_occurrence_describe(const TwSimTransient *occurrence, double background_uv);
/* Sorts TwSimPlanted by start. */
void tw_planted_sort(GArray *planted);
