#include "analysis/screening/levels.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define LABELS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define MAX_LABELS_LISTED 8

static const struct {
    const char *name, *title;
} tree_labels[] = {
    {TW_LABEL_NORMAL, N_("Normal")},  {TW_LABEL_ABNORMAL, N_("Abnormal")},
    {"functional", N_("Functional")}, {"organic", N_("Organic")},
    {"global", N_("Global")},         {"lateral", N_("Lateral")},
};

static const struct {
    const char *negative, *positive;
    const char *const *below; /* the positive label and all under it */
} tree_levels[TW_MAX_LEVELS] = {
    {TW_LABEL_NORMAL, TW_LABEL_ABNORMAL,
     LABELS(TW_LABEL_ABNORMAL, "functional", "organic", "global", "lateral")},
    {"functional", "organic", LABELS("organic", "global", "lateral")},
    {"global", "lateral", LABELS("lateral")},
};

const char *tw_label_title(const char *label)
{
    for (guint i = 0; i < G_N_ELEMENTS(tree_labels); i++) {
        if (g_str_equal(label, tree_labels[i].name))
            return _(tree_labels[i].title);
    }
    return label;
}

gboolean tw_label_is_healthy(const char *label)
{
    return g_strv_contains(LABELS(TW_LABEL_NORMAL, "healthy", "control", "controls", "hc", "正常", "정상"),
                           label);
}

int tw_level_side(const TwLevel *level, const char *label)
{
    for (int side = 0; side < 2; side++) {
        if (g_strv_contains((const char *const *)level->members[side], label))
            return side;
    }
    return -1;
}

static void clear_level(gpointer data)
{
    TwLevel *level = data;
    for (guint side = 0; side < 2; side++) {
        g_free(level->names[side]);
        g_strfreev(level->members[side]);
    }
}

static void add_level(GArray *levels, const char *negative, const char *const *negatives,
                      const char *positive, const char *const *positives)
{
    TwLevel level = {{g_strdup(negative), g_strdup(positive)},
                     {g_strdupv((char **)negatives), g_strdupv((char **)positives)}};
    g_array_append_val(levels, level);
}

static guint count_among(const char *const *labels, const char *const *wanted)
{
    guint count = 0;
    for (; *labels; labels++)
        count += g_strv_contains(wanted, *labels);
    return count;
}

static gboolean are_of_the_tree(const char *const *labels)
{
    return count_among(labels, tree_levels[0].below) + g_strv_contains(labels, TW_LABEL_NORMAL) ==
           g_strv_length((char **)labels);
}

static void plan_tree(GArray *levels, const char *const *labels, guint max_levels)
{
    for (guint i = 0; i < TW_MAX_LEVELS && levels->len < max_levels; i++) {
        if (g_strv_contains(labels, tree_levels[i].negative) && count_among(labels, tree_levels[i].below) > 0)
            add_level(levels, tree_levels[i].negative, LABELS(tree_levels[i].negative),
                      tree_levels[i].positive, tree_levels[i].below);
    }
}

/* The higher, the more a label sounds like the one to detect. */
static int positive_rank(const char *label)
{
    if (tw_label_is_healthy(label))
        return -2;
    if (g_strv_contains(LABELS("functional", "global", "negative", "no", "false", "0"), label))
        return -1;
    return g_str_equal(label, TW_LABEL_ABNORMAL);
}

static void plan_one_against_rest(GArray *levels, const char *const *labels, const char *positive)
{
    g_autoptr(GPtrArray) rest = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const char *const *label = labels; *label; label++) {
        if (!g_str_equal(*label, positive))
            g_ptr_array_add(rest, (char *)*label);
    }
    g_autofree char *not_positive = g_strconcat("not ", positive, NULL);
    add_level(levels, rest->len == 1 ? rest->pdata[0] : not_positive, (const char *const *)rest->pdata,
              positive, LABELS(positive));
}

static char *list_labels(const char *const *labels)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; labels[i] && i <= MAX_LABELS_LISTED; i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "", i < MAX_LABELS_LISTED ? labels[i] : "…");
    return g_string_free(list, FALSE);
}

GArray *tw_levels_plan(const TwLabels *labels, const char *positive, gboolean tree, GPtrArray *warnings,
                       GError **error)
{
    g_auto(GStrv) distinct = tw_labels_distinct(labels);
    const char *const *names = (const char *const *)distinct;
    g_autofree char *wanted = positive ? tw_label_normalize(positive) : NULL;
    g_autofree char *list = list_labels(names);
    guint count = g_strv_length(distinct);
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(TwLevel));
    g_array_set_clear_func(levels, clear_level);

    if (count == 1) {
        tw_refuse(error, _("%s has a single class, “%s”. Training needs recordings of two."), labels->name,
                  list);
    } else if (count > 2 && are_of_the_tree(names) && (!wanted || g_str_equal(wanted, TW_LABEL_ABNORMAL))) {
        plan_tree(levels, names, tree ? TW_MAX_LEVELS : 1);
    } else if (wanted && !g_strv_contains(names, wanted)) {
        tw_refuse(error, _("%s has no label “%s”. Its labels are: %s."), labels->name, wanted, list);
    } else if (wanted) {
        plan_one_against_rest(levels, names, wanted);
    } else if (count == 2) {
        int first = positive_rank(names[0]), second = positive_rank(names[1]);
        plan_one_against_rest(levels, names, names[second >= first]);
        if (first == second)
            tw_warn(warnings, _("“%s” is taken as the positive label."), names[1]);
    }
    if (levels->len > 0)
        return g_steal_pointer(&levels);
    if (error && !*error)
        tw_refuse(error, _("%s has more than two labels: %s. Keep two, or name the positive one."),
                  labels->name, list);
    return NULL;
}
