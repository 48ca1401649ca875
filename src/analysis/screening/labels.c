#include "analysis/screening/labels.h"

#include "formats/table.h"
#include "recording/folder.h"
#include "runtime/order.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define TABLE_IN_FOLDER "labels.csv"

static const char *const known_columns[] = {"file", "label", "age", "subject", NULL};
static const char *const known_folders[] = {TW_LABEL_NORMAL, TW_LABEL_ABNORMAL, "functional", "organic",
                                            "lateral",       "global",          NULL};

typedef struct {
    GArray *items;        /* TwLabelled */
    GHashTable *subjects; /* name to number */
    GHashTable *paths;    /* to the index in `items` */
} Collector;

static void clear_item(gpointer data)
{
    TwLabelled *item = data;
    g_free(item->path);
    g_free(item->label);
}

static Collector collector_new(void)
{
    Collector collector = {
        g_array_new(FALSE, FALSE, sizeof(TwLabelled)),
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    g_array_set_clear_func(collector.items, clear_item);
    return collector;
}

static void collector_clear(Collector *collector)
{
    g_array_unref(collector->items);
    g_hash_table_unref(collector->subjects);
    g_hash_table_unref(collector->paths);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Collector, collector_clear)

char *tw_label_normalize(const char *label)
{
    g_autofree char *valid = g_utf8_make_valid(label, -1);
    g_autofree char *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_ALL_COMPOSE);
    return g_strstrip(g_utf8_strdown(composed, -1));
}

/* A recording without a subject is its own. */
static void collect(Collector *collector, const char *path, const char *label, double age_years,
                    const char *subject)
{
    g_autofree char *key = subject ? tw_label_normalize(subject) : g_strconcat("\n", path, NULL);
    if (!g_hash_table_contains(collector->subjects, key))
        g_hash_table_insert(collector->subjects, g_strdup(key),
                            GUINT_TO_POINTER(g_hash_table_size(collector->subjects)));
    TwLabelled item = {g_strdup(path), tw_label_normalize(label), age_years,
                       GPOINTER_TO_UINT(g_hash_table_lookup(collector->subjects, key))};
    g_hash_table_insert(collector->paths, g_strdup(path), GUINT_TO_POINTER(collector->items->len));
    g_array_append_val(collector->items, item);
}

static TwLabels *finish(Collector *collector, const char *source, gboolean is_table, GError **error)
{
    if (collector->items->len == 0) {
        tw_refuse(error, _("%s names no recording with a label."), source);
        return NULL;
    }
    if (collector->items->len > TW_LABELS_MAX_RECORDINGS) {
        tw_refuse(error, _("%s names more than %d recordings."), source, TW_LABELS_MAX_RECORDINGS);
        return NULL;
    }
    g_autofree char *absolute = g_canonicalize_filename(source, NULL);
    g_autofree char *parent = g_path_get_dirname(absolute);
    g_autofree char *folder = g_filename_display_basename(parent);
    g_autofree char *name = g_filename_display_basename(absolute);
    TwLabels *labels = g_new0(TwLabels, 1);
    labels->name = is_table ? g_build_filename(folder, name, NULL) : g_steal_pointer(&name);
    labels->count = collector->items->len;
    labels->items = g_array_steal(collector->items, NULL);
    return labels;
}

static gboolean read_age(const TwTable *table, guint row, double *age_years, GError **error)
{
    int column = tw_table_find(table, "age");
    if (column < 0)
        column = tw_table_find(table, "age_years");
    *age_years = NAN;
    if (column < 0 || tw_table_is_missing(table, row, column))
        return TRUE;
    if (!tw_table_number(table, row, column, age_years, error))
        return FALSE;
    if (*age_years < 0 || *age_years > TW_LABELS_MAX_AGE_YEARS)
        return tw_table_refuse(
            table, row, error,
            _("The age “%s” is not between 0 and %d years. Leave it empty if it is unknown."),
            tw_table_text(table, row, column), TW_LABELS_MAX_AGE_YEARS);
    return TRUE;
}

static gboolean read_row(Collector *collector, const TwTable *table, guint row, GPtrArray *warnings,
                         GError **error)
{
    int file = tw_table_find(table, "file");
    int label = tw_table_find(table, "label");
    int subject = tw_table_find(table, "subject");
    const char *name = tw_table_text(table, row, file);
    if (tw_table_is_missing(table, row, label)) {
        if (*name)
            tw_warn(warnings, _("%s has no label and was left out."), name);
        return TRUE;
    }
    if (!*name)
        return tw_table_refuse(table, row, error, _("The label has no file."));
    double age_years;
    if (!read_age(table, row, &age_years, error))
        return FALSE;

    g_autofree char *written = tw_table_path(table, row, file);
    g_autofree char *path = g_canonicalize_filename(written, NULL);
    gpointer earlier;
    /* Listed twice, a recording could be in both the training and the validating fold. */
    if (g_hash_table_lookup_extended(collector->paths, path, NULL, &earlier)) {
        g_autofree char *again = tw_label_normalize(tw_table_text(table, row, label));
        const char *before = g_array_index(collector->items, TwLabelled, GPOINTER_TO_UINT(earlier)).label;
        if (!g_str_equal(again, before))
            return tw_table_refuse(table, row, error, _("%s is labelled both “%s” and “%s”."), name, before,
                                   again);
        tw_warn(warnings, _("%s is listed more than once and was used once."), name);
        return TRUE;
    }
    gboolean has_subject = subject >= 0 && !tw_table_is_missing(table, row, subject);
    collect(collector, path, tw_table_text(table, row, label), age_years,
            has_subject ? tw_table_text(table, row, subject) : NULL);
    return TRUE;
}

static TwLabels *read_table(const TwTable *table, const char *path, GPtrArray *warnings, GError **error)
{
    if (!table || tw_table_require(table, "file", error) < 0 || tw_table_require(table, "label", error) < 0)
        return NULL;
    g_auto(Collector) collector = collector_new();
    for (guint row = 0; row < tw_table_rows(table) && collector.items->len <= TW_LABELS_MAX_RECORDINGS;
         row++) {
        if (!read_row(&collector, table, row, warnings, error))
            return NULL;
    }
    return finish(&collector, path, TRUE, error);
}

/* The deepest folder below `root` that bears one of the usual labels; with `any_name`, the topmost folder. */
static char *label_from_folders(const char *root, const char *path, gboolean any_name)
{
    if (!g_str_has_prefix(path, root))
        return NULL;
    const char *below = path + strlen(root);
    g_auto(GStrv) parts = g_strsplit(below + (*below == G_DIR_SEPARATOR), G_DIR_SEPARATOR_S, -1);
    guint n_folders = MAX(g_strv_length(parts), 1) - 1;
    if (any_name)
        return n_folders > 0 ? tw_label_normalize(parts[0]) : NULL;
    for (guint i = n_folders; i-- > 0;) {
        g_autofree char *label = tw_label_normalize(parts[i]);
        if (g_strv_contains(known_folders, label))
            return g_steal_pointer(&label);
    }
    return NULL;
}

/* Temple names its files SUBJECT_s001_t000, and BIDS sub-SUBJECT_... */
static char *subject_from_name(const GRegex *pattern, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(pattern, name, 0, &match) ? g_match_info_fetch(match, 0) : NULL;
}

static TwLabels *read_folders(const char *folder, GPtrArray *warnings, GError **error)
{
    g_autofree char *root = g_canonicalize_filename(folder, NULL);
    g_autoptr(GPtrArray) paths = tw_find_recordings((const char *const[]){root, NULL}, error);
    if (!paths)
        return NULL;
    gboolean any_name = TRUE;
    for (guint i = 0; i < paths->len && any_name; i++) {
        g_autofree char *label = label_from_folders(root, paths->pdata[i], FALSE);
        any_name = label == NULL;
    }

    g_autoptr(GRegex) pattern =
        g_regex_new("^(sub-[^_]+(?=_)|[^_]+(?=_s\\d+_t\\d+))", G_REGEX_CASELESS, 0, NULL);
    g_auto(Collector) collector = collector_new();
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *label = label_from_folders(root, paths->pdata[i], any_name);
        g_autofree char *subject = subject_from_name(pattern, paths->pdata[i]);
        if (label)
            collect(&collector, paths->pdata[i], label, NAN, subject);
    }
    guint n_outside = paths->len - collector.items->len;
    if (n_outside == paths->len) {
        tw_refuse(
            error,
            _("%s holds no labels. Sort its recordings into folders named normal and abnormal, or add a table named labels.csv with the columns file and label."),
            folder);
        return NULL;
    }
    if (n_outside > 0)
        tw_warn(warnings,
                ngettext("%u recording is in no labelled folder and was left out.",
                         "%u recordings are in no labelled folder and were left out.", n_outside),
                n_outside);
    return finish(&collector, root, FALSE, error);
}

TwLabels *tw_labels_load(const char *path, GPtrArray *warnings, GError **error)
{
    g_autofree char *inside = g_build_filename(path, TABLE_IN_FOLDER, NULL);
    if (g_file_test(inside, G_FILE_TEST_IS_REGULAR))
        path = inside;
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return read_folders(path, warnings, error);
    g_autoptr(TwTable) table = tw_table_load(path, known_columns, error);
    return read_table(table, path, warnings, error);
}

TwLabels *tw_labels_parse(GBytes *bytes, const char *path, GPtrArray *warnings, GError **error)
{
    g_autoptr(TwTable) table = tw_table_parse(bytes, path, known_columns, error);
    return read_table(table, path, warnings, error);
}

void tw_labels_free(TwLabels *labels)
{
    if (!labels)
        return;
    for (guint i = 0; i < labels->count; i++)
        clear_item(&labels->items[i]);
    g_free(labels->items);
    g_free(labels->name);
    g_free(labels);
}

GStrv tw_labels_distinct(const TwLabels *labels)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < labels->count; i++)
        g_hash_table_add(seen, labels->items[i].label);
    guint count;
    g_autofree char **names = (char **)g_hash_table_get_keys_as_array(seen, &count);
    qsort(names, count, sizeof *names, tw_compare_strings);
    return g_strdupv(names);
}
