/* The rules that score the shipped model's examples, from 1 to 5. They are no person's opinion. */
#pragma once

#include "analysis/ied/event.h"

double tw_ied_label_harmless(const TwIedEvent *event);
/* A discharge to which the simulator gave `score`: where it is largest, and on any other channel. */
double tw_ied_label_planted(const TwIedEvent *event, double score);
double tw_ied_label_distant(const TwIedEvent *event, double score);
/* Any discharge, by its measurements. It counts as standing at least `least_prominence` times over its
 * background. */
double tw_ied_label_evident(const TwIedEvent *event, double least_prominence);
/* A real periodic discharge: in its own strip, and set alone in another person. */
double tw_ied_label_periodic(const TwIedEvent *event);
double tw_ied_label_isolated(const TwIedEvent *event);

/* Orders of TwIedEvent: those that meet most criteria first, and those that also stand out most. */
int tw_ied_by_suspicion(gconstpointer a, gconstpointer b);
int tw_ied_by_clearness(gconstpointer a, gconstpointer b);
