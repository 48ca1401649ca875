#include "study/marking/mark-book.h"

#include "study/exchange/mark-files.h"

/* The marks that a change touched, as they were and as they became. */
typedef struct {
    GPtrArray *before, *after;
} Change;

struct TwMarkBook {
    TwStudy *study;
    char *digest;
    GPtrArray *marks;
    GPtrArray *changes;
    guint n_done; /* the changes after these are undone */
};

static Change *change_new(void)
{
    Change *change = g_new(Change, 1);
    *change = (Change){tw_marks_new(), tw_marks_new()};
    return change;
}

static void change_free(gpointer data)
{
    Change *change = data;
    g_ptr_array_unref(change->before);
    g_ptr_array_unref(change->after);
    g_free(change);
}

gboolean tw_mark_book_reload(TwMarkBook *book, GError **error)
{
    GPtrArray *marks = tw_study_list_marks(book->study, book->digest, TW_MARK_NOTE, error);
    if (!marks)
        return FALSE;
    g_ptr_array_unref(book->marks);
    book->marks = marks;
    return TRUE;
}

TwMarkBook *tw_mark_book_open(TwStudy *study, const char *digest, GError **error)
{
    g_autoptr(TwMarkBook) book = g_new(TwMarkBook, 1);
    *book = (TwMarkBook){tw_study_ref(study), g_strdup(digest), tw_marks_new(),
                         g_ptr_array_new_with_free_func(change_free)};
    return tw_mark_book_reload(book, error) ? g_steal_pointer(&book) : NULL;
}

void tw_mark_book_free(TwMarkBook *book)
{
    tw_study_unref(book->study);
    g_free(book->digest);
    g_ptr_array_unref(book->marks);
    g_ptr_array_unref(book->changes);
    g_free(book);
}

GPtrArray *tw_mark_book_list(TwMarkBook *book)
{
    return book->marks;
}

static gboolean put_all(TwMarkBook *book, const char *digest, const GPtrArray *marks, GError **error)
{
    for (guint i = 0; i < marks->len; i++) {
        TwMark mark = *(TwMark *)marks->pdata[i];
        mark.recording = (char *)digest;
        mark.kind = TW_MARK_NOTE;
        if (!tw_study_put_mark(book->study, &mark, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean exchange(TwMarkBook *book, const GPtrArray *out, const GPtrArray *in, GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(book->study, error);
    if (!transaction)
        return FALSE;
    for (guint i = 0; i < out->len; i++)
        if (!tw_study_remove_mark(book->study, ((TwMark *)out->pdata[i])->id, error))
            return FALSE;
    return put_all(book, book->digest, in, error) && tw_transaction_commit(transaction, error);
}

static gboolean apply(TwMarkBook *book, Change *change, GError **error)
{
    if (!exchange(book, change->before, change->after, error)) {
        change_free(change);
        return FALSE;
    }
    g_ptr_array_set_size(book->changes, (int)book->n_done++);
    g_ptr_array_add(book->changes, change);
    return tw_mark_book_reload(book, error);
}

static void keep_before(const TwMarkBook *book, const char *id, Change *change)
{
    for (guint i = 0; i < book->marks->len; i++)
        if (g_str_equal(((TwMark *)book->marks->pdata[i])->id, id))
            g_ptr_array_add(change->before, tw_mark_copy(book->marks->pdata[i]));
}

gboolean tw_mark_book_put(TwMarkBook *book, TwMark *const *marks, guint n_marks, GError **error)
{
    if (n_marks == 0)
        return TRUE;
    Change *change = change_new();
    for (guint i = 0; i < n_marks; i++) {
        if (marks[i]->id[0])
            keep_before(book, marks[i]->id, change);
        else
            tw_id_random(marks[i]->id);
        g_ptr_array_add(change->after, tw_mark_copy(marks[i]));
    }
    return apply(book, change, error);
}

gboolean tw_mark_book_remove(TwMarkBook *book, const char *id, GError **error)
{
    Change *change = change_new();
    keep_before(book, id, change);
    if (change->before->len > 0)
        return apply(book, change, error);
    change_free(change);
    return TRUE;
}

gboolean tw_mark_book_can_step(const TwMarkBook *book, int direction)
{
    return direction < 0 ? book->n_done > 0 : book->n_done < book->changes->len;
}

gboolean tw_mark_book_step(TwMarkBook *book, int direction, double *onset_s, GError **error)
{
    g_return_val_if_fail(tw_mark_book_can_step(book, direction), FALSE);
    const Change *change = book->changes->pdata[direction < 0 ? book->n_done - 1 : book->n_done];
    const GPtrArray *out = direction < 0 ? change->after : change->before;
    const GPtrArray *in = direction < 0 ? change->before : change->after;
    if (!exchange(book, out, in, error))
        return FALSE;
    book->n_done += direction;
    *onset_s = ((TwMark *)(in->len > 0 ? in : out)->pdata[0])->onset_s;
    return tw_mark_book_reload(book, error);
}

gboolean tw_mark_book_move(TwMarkBook *book, const char *digest, GError **error)
{
    g_autoptr(TwTransaction) transaction = tw_study_begin(book->study, error);
    if (!transaction || !put_all(book, digest, book->marks, error) ||
        !tw_transaction_commit(transaction, error))
        return FALSE;
    g_free(book->digest);
    book->digest = g_strdup(digest);
    return tw_mark_book_reload(book, error);
}
