/* A table on a card, with its title and a button to save it as CSV. A click on a heading sorts by it, and a
 * long table scrolls.
 *
 * Signal: "row-activated" (guint row, as numbered in the sheet), once tw_sheet_card_set_activatable() is
 * called. */
#pragma once

#include "render/charts/sheet.h"

#include <adwaita.h>

/* A longer table scrolls within its card. */
#define TW_MOST_UNSCROLLED_ROWS 40

#define TW_TYPE_SHEET_CARD (tw_sheet_card_get_type())
G_DECLARE_FINAL_TYPE(TwSheetCard, tw_sheet_card, TW, SHEET_CARD, AdwBin)

/* Both take a reference of their own; `sheet` may be NULL. */
GtkWidget *tw_sheet_card_new(TwSheet *sheet);
void tw_sheet_card_set_sheet(TwSheetCard *self, TwSheet *sheet);
/* Plain text under the title, on how to read it. */
void tw_sheet_card_set_caption(TwSheetCard *self, const char *caption);
/* One click or Enter on a row then emits "row-activated". */
void tw_sheet_card_set_activatable(TwSheetCard *self);
