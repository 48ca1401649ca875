#include "stats/forest.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define NUMBERS_PER_NODE 3

static void free_tree(gpointer tree)
{
    if (tree)
        g_array_unref(tree);
}

TwForest *tw_forest_new(guint width)
{
    TwForest *forest = g_new(TwForest, 1);
    *forest = (TwForest){width, g_ptr_array_new_with_free_func(free_tree)};
    return forest;
}

void tw_forest_free(TwForest *forest)
{
    if (!forest)
        return;
    g_ptr_array_unref(forest->trees);
    g_free(forest);
}

double tw_forest_vote(const TwForest *forest, const float *row)
{
    double votes = 0;
    for (guint t = 0; t < forest->trees->len; t++) {
        const TwTreeNode *nodes = &g_array_index((GArray *)forest->trees->pdata[t], TwTreeNode, 0);
        const TwTreeNode *node = nodes;
        while (node->left)
            node = nodes + node->left + (row[node->feature] > node->threshold);
        votes += node->threshold;
    }
    return votes / forest->trees->len;
}

void tw_forest_write(const TwForest *forest, JsonBuilder *json)
{
    tw_json_begin_array(json, "trees");
    for (guint t = 0; t < forest->trees->len; t++) {
        const GArray *tree = forest->trees->pdata[t];
        g_autofree float *numbers = g_new(float, tree->len *NUMBERS_PER_NODE);
        for (guint i = 0; i < tree->len; i++) {
            TwTreeNode node = g_array_index(tree, TwTreeNode, i);
            float *own = numbers + i * NUMBERS_PER_NODE;
            own[0] = node.feature;
            own[1] = node.threshold;
            own[2] = node.left;
        }
        tw_json_begin_object(json, NULL);
        tw_json_add_int(json, "size", tree->len);
        tw_json_add_packed(json, "nodes", numbers, tree->len * NUMBERS_PER_NODE);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

/* Children must follow their parent, so that every walk ends. */
static gboolean is_sound(const float *node, int index, int size, guint width)
{
    if (node[0] < 0 || node[0] >= width)
        return FALSE;
    return node[2] == 0 ? node[1] >= 0 && node[1] <= 1 : node[2] >= index + 1 && node[2] <= size - 2;
}

static GArray *read_tree(JsonObject *object, guint width, GError **error)
{
    int size;
    if (!tw_json_get_int(object, "size", 1, 2 * TW_FOREST_MAX_ROWS, &size, error))
        return NULL;
    g_autofree float *numbers = tw_json_get_packed(object, "nodes", (gsize)size * NUMBERS_PER_NODE, error);
    if (!numbers)
        return NULL;
    g_autoptr(GArray) tree = g_array_sized_new(FALSE, FALSE, sizeof(TwTreeNode), size);
    for (int i = 0; i < size; i++) {
        const float *own = numbers + i * NUMBERS_PER_NODE;
        if (!is_sound(own, i, size, width)) {
            tw_refuse(error, _("“%s” is not valid."), "nodes");
            return NULL;
        }
        TwTreeNode node = {(guint)own[0], own[1], (guint)own[2]};
        g_array_append_val(tree, node);
    }
    return g_steal_pointer(&tree);
}

TwForest *tw_forest_read(JsonObject *object, guint width, GError **error)
{
    JsonArray *trees = tw_json_get_array(object, "trees", JSON_TYPE_OBJECT, error);
    if (!trees)
        return NULL;
    guint n_trees = json_array_get_length(trees);
    if (n_trees == 0 || n_trees > TW_FOREST_MAX_TREES) {
        tw_refuse(error, _("“%s” is not valid."), "trees");
        return NULL;
    }
    g_autoptr(TwForest) forest = tw_forest_new(width);
    for (guint t = 0; t < n_trees; t++) {
        GArray *tree = read_tree(json_array_get_object_element(trees, t), width, error);
        if (!tree)
            return NULL;
        g_ptr_array_add(forest->trees, tree);
    }
    return g_steal_pointer(&forest);
}
