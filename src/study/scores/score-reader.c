#include "study/scores/score-reader.h"

#include "formats/number.h"
#include "runtime/order.h"
#include "runtime/warnings.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

struct TwScoreReader {
    const TwTable *table;
    TwScoresRequest request;
    gboolean fixed;    /* the scale is known beforehand */
    GArray *points;    /* double */
    GPtrArray *words;  /* for each point, when the scale is one of words */
    GHashTable *named; /* a word's key to its point */
    const char *first; /* the first score read */
    guint first_row;
    guint n_read, n_between;
    guint between_row; /* the first score between two points */
    int between_column;
};

static int find_point(const TwScoreReader *self, double value)
{
    for (guint k = 0; k < self->points->len; k++) {
        if (g_array_index(self->points, double, k) == value)
            return (int)k;
    }
    return -1;
}

static void name_point(TwScoreReader *self, const char *word, guint point)
{
    g_hash_table_insert(self->named, tw_rater_key(word), GUINT_TO_POINTER(point));
}

static double add_word(TwScoreReader *self, const char *word)
{
    g_ptr_array_add(self->words, g_strdup(word));
    name_point(self, word, self->words->len);
    double point = self->words->len;
    g_array_append_val(self->points, point);
    return point;
}

/* 0 for a word that names no point. */
static guint point_named(const TwScoreReader *self, const char *word)
{
    g_autofree char *key = tw_rater_key(word);
    return GPOINTER_TO_UINT(g_hash_table_lookup(self->named, key));
}

static gboolean take_categories(TwScoreReader *self, const char *const *categories, GError **error)
{
    gboolean numeric = TRUE;
    double value = 0;
    if (g_strv_length((char **)categories) > TW_MAX_CATEGORIES)
        return tw_refuse(error, _("A scale can have %u categories at most."), TW_MAX_CATEGORIES);
    for (guint k = 0; categories[k]; k++)
        numeric = numeric && tw_number_parse(categories[k], '.', &value) == TW_NUMBER_OK;
    for (guint k = 0; categories[k]; k++) {
        tw_number_parse(categories[k], '.', &value);
        if (!*categories[k] ||
            (numeric ? find_point(self, value) >= 0 : point_named(self, categories[k]) > 0))
            return tw_refuse(error, _("The category “%s” is empty or listed twice."), categories[k]);
        if (numeric)
            g_array_append_val(self->points, value);
        else
            add_word(self, categories[k]);
    }
    return TRUE;
}

TwScoreReader *tw_score_reader_new(const TwTable *table, const TwScoresRequest *request, GError **error)
{
    g_autoptr(TwScoreReader) self = g_new(TwScoreReader, 1);
    *self = (TwScoreReader){.table = table,
                            .request = *request,
                            .fixed = request->scale || request->categories,
                            .points = g_array_new(FALSE, FALSE, sizeof(double)),
                            .words = g_ptr_array_new_with_free_func(g_free),
                            .named = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    for (guint k = 1; request->scale && k <= request->scale->n_points; k++) {
        double point = k;
        g_array_append_val(self->points, point);
        name_point(self, request->scale->points[k - 1], k);
        name_point(self, _(request->scale->points[k - 1]), k);
    }
    if (!request->scale && request->categories && !take_categories(self, request->categories, error))
        return NULL;
    return g_steal_pointer(&self);
}

void tw_score_reader_free(TwScoreReader *reader)
{
    g_array_unref(reader->points);
    g_ptr_array_unref(reader->words);
    g_hash_table_unref(reader->named);
    g_free(reader);
}

static gboolean is_between(const TwScoreReader *self, double value)
{
    return self->request.scale && (self->request.fractions || self->request.means) && value > 1 &&
           value < self->points->len && value != floor(value);
}

static gboolean read_known(const TwScoreReader *self, guint row, int column, double *score)
{
    if (self->words->len == 0 && tw_table_number(self->table, row, column, score, NULL))
        return find_point(self, *score) >= 0 || is_between(self, *score);
    *score = point_named(self, tw_table_text(self->table, row, column));
    return *score > 0;
}

gboolean tw_score_reader_accepts(const TwScoreReader *reader, guint row, int column)
{
    double score;
    return reader->fixed && read_known(reader, row, column, &score);
}

static gboolean refuse_off_scale(const TwScoreReader *self, guint row, int column, GError **error)
{
    g_autoptr(GString) scale = g_string_new(NULL);
    for (guint k = 0; k < self->points->len; k++) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(number, sizeof number, "%g", g_array_index(self->points, double, k));
        g_string_append_printf(scale, "%s%s", k ? ", " : "",
                               self->words->len ? (char *)self->words->pdata[k] : number);
    }
    return tw_table_refuse(self->table, row, error, _("the score “%s” under “%s” is not on the scale %s."),
                           tw_table_text(self->table, row, column), tw_table_heading(self->table, column),
                           scale->str);
}

/* Among numbers and words, the word is the likelier slip, whichever came first. */
static gboolean refuse_mixture(const TwScoreReader *self, guint row, const char *text, gboolean numeric,
                               GError **error)
{
    return tw_table_refuse(
        self->table, numeric ? self->first_row : row, error,
        _("the score “%s” is not a number, unlike “%s” on line %u. Use numbers or words throughout, or list the categories."),
        numeric ? self->first : text, numeric ? text : self->first,
        tw_table_line(self->table, numeric ? row : self->first_row));
}

gboolean tw_score_reader_read(TwScoreReader *reader, guint row, int column, double *score, GError **error)
{
    reader->n_read++;
    if (read_known(reader, row, column, score)) {
        if (is_between(reader, *score) && reader->n_between++ == 0) {
            reader->between_row = row;
            reader->between_column = column;
        }
        return TRUE;
    }
    if (reader->fixed)
        return refuse_off_scale(reader, row, column, error);
    const char *text = tw_table_text(reader->table, row, column);
    if (reader->points->len == TW_MAX_CATEGORIES)
        return tw_table_refuse(
            reader->table, row, error,
            _("with “%s” there are more than %u different scores, which is no rating scale."), text,
            TW_MAX_CATEGORIES);
    gboolean numeric = tw_table_number(reader->table, row, column, score, NULL);
    if (reader->points->len > 0 && numeric == (reader->words->len > 0))
        return refuse_mixture(reader, row, text, numeric, error);
    if (reader->points->len == 0) {
        reader->first = text;
        reader->first_row = row;
    }
    if (numeric)
        g_array_append_val(reader->points, *score);
    else
        *score = add_word(reader, text);
    return TRUE;
}

static int compare_words(gconstpointer a, gconstpointer b)
{
    g_autofree char *one = tw_rater_key(*(char *const *)a);
    g_autofree char *other = tw_rater_key(*(char *const *)b);
    return strcmp(one, other);
}

static void order_words(TwScoreReader *self, TwScores *scores, GPtrArray *warnings)
{
    double places[TW_MAX_CATEGORIES + 1] = {0};
    g_ptr_array_sort(self->words, compare_words);
    for (guint k = 0; k < self->words->len; k++)
        places[point_named(self, self->words->pdata[k])] = k + 1;
    for (guint i = 0; i < scores->entries->len; i++)
        tw_scores_entry(scores, i)->score = places[(guint)tw_scores_entry(scores, i)->score];
    if (self->words->len > 2)
        tw_warn(
            warnings,
            _("The scores are words, so weighted coefficients take them in alphabetical order. List the categories to give their true order."));
}

gboolean tw_score_reader_finish(TwScoreReader *reader, TwScores *scores, GPtrArray *warnings, GError **error)
{
    if (reader->n_between > 0 && !reader->request.fractions) {
        if (reader->n_between < 3 || reader->n_between < reader->n_read / 10)
            return refuse_off_scale(reader, reader->between_row, reader->between_column, error);
        tw_warn(warnings, _("Scores between two points of the scale, as on line %u, are taken for means."),
                tw_table_line(reader->table, reader->between_row));
    }
    if (!reader->fixed && reader->words->len > 0)
        order_words(reader, scores, warnings);
    if (!reader->fixed)
        g_array_sort(reader->points, tw_compare_doubles);
    g_array_append_vals(scores->points, reader->points->data, reader->points->len);
    scores->words = reader->words->len ? g_ptr_array_ref(reader->words) : NULL;
    return TRUE;
}
