/* The whole recording as a strip: its spectrogram, its events and the page's place. A click goes there. */
#pragma once

#include "app/review/document.h"

#define TW_TYPE_OVERVIEW (tw_overview_get_type())
G_DECLARE_FINAL_TYPE(TwOverview, tw_overview, TW, OVERVIEW, GtkWidget)

GtkWidget *tw_overview_new(TwDocument *document);
