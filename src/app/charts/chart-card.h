/* A chart on a card, with its title, a description for screen readers, and a button to save it. */
#pragma once

#include "render/charts/chart.h"

#include <adwaita.h>

#define TW_TYPE_CHART_CARD (tw_chart_card_get_type())
G_DECLARE_FINAL_TYPE(TwChartCard, tw_chart_card, TW, CHART_CARD, AdwBin)

/* Both take a reference of their own; `chart` may be NULL. */
GtkWidget *tw_chart_card_new(TwChart *chart);
void tw_chart_card_set_chart(TwChartCard *self, TwChart *chart);
/* Plain text under the title, on how to read it. */
void tw_chart_card_set_caption(TwChartCard *self, const char *caption);
