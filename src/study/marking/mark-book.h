/* The readers' marks on one recording, with undo and redo. Each change is in the study when it returns. */
#pragma once

#include "study/store/marks.h"

typedef struct TwMarkBook TwMarkBook;

TwMarkBook *tw_mark_book_open(TwStudy *study, const char *digest, GError **error);
void tw_mark_book_free(TwMarkBook *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwMarkBook, tw_mark_book_free)

/* TwMark, by onset. A change makes a new array, so a reference to this one may go to a worker. */
GPtrArray *tw_mark_book_list(TwMarkBook *book);
/* Takes in what others have written to the study. */
gboolean tw_mark_book_reload(TwMarkBook *book, GError **error);

/* One step to undo: adds the marks that have no id, giving them one, and replaces the others. */
gboolean tw_mark_book_put(TwMarkBook *book, TwMark *const *marks, guint n_marks, GError **error);
gboolean tw_mark_book_remove(TwMarkBook *book, const char *id, GError **error);

/* `direction` is -1 to undo and 1 to redo. `onset_s` receives the place of the change. */
gboolean tw_mark_book_can_step(const TwMarkBook *book, int direction);
gboolean tw_mark_book_step(TwMarkBook *book, int direction, double *onset_s, GError **error);

/* Carries the marks over to the digest that a growing recording now has. */
gboolean tw_mark_book_move(TwMarkBook *book, const char *digest, GError **error);
