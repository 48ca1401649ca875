/* The frame that charts and tables share: a card with a title, a caption and a save button. */
#pragma once

#include <adwaita.h>

#define TW_TYPE_CARD (tw_card_get_type())
G_DECLARE_FINAL_TYPE(TwCard, tw_card, TW, CARD, GtkBox)

/* The button activates "card.save", which the card's owner installs. */
TwCard *tw_card_new(GtkWidget *content, const char *save_tooltip);
void tw_card_set_title(TwCard *self, const char *title);
void tw_card_set_caption(TwCard *self, const char *caption); /* may be NULL */

/* The title as the name of a file: "Confusion matrix.pdf". */
char *tw_card_file_name(TwCard *self, const char *extension);
/* Says on the card that the file was saved or, with `error`, why not. */
void tw_card_report_saved(TwCard *self, const char *path, const GError *error);
