#include "app/detections/detection-list.h"

#include "analysis/ied/likeness.h"
#include "app/detections/detection-row.h"
#include "stats/descriptive.h"

#include <glib/gi18n.h>
#include <math.h>

struct _TwDetectionList {
    AdwBin parent_instance;
    TwDetections *detections;
    GtkWidget *view;
    GtkStringList *places; /* only its length matters: a row is known by its position */
    GtkSingleSelection *selection;
    GPtrArray *bound; /* the GtkListItem in use */
    TwDetectionOrder order;
    guint count, *indices, *groups, group_sizes[TW_IED_MOST_GROUPS];
    double selected_s;
    gboolean quiet;
};

G_DEFINE_FINAL_TYPE(TwDetectionList, tw_detection_list, ADW_TYPE_BIN)

static const TwIedDetection *detection_at(TwDetectionList *self, guint index)
{
    return &g_array_index(tw_detections_list(self->detections), TwIedDetection, index);
}

static void show_item(GtkListItem *item, TwDetectionList *self)
{
    if (gtk_list_item_get_position(item) >= self->count)
        return;
    guint index = self->indices[gtk_list_item_get_position(item)], group = self->groups[index];
    tw_detection_row_show(TW_DETECTION_ROW(gtk_list_item_get_child(item)), detection_at(self, index), group,
                          self->group_sizes[group], tw_detections_verdict(self->detections, index));
}

static void show_items(TwDetectionList *self)
{
    g_ptr_array_foreach(self->bound, (GFunc)show_item, self);
}
static void setup_item(TwDetectionList *self, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(TW_TYPE_DETECTION_ROW, NULL));
}

static void bind_item(TwDetectionList *self, GtkListItem *item)
{
    g_ptr_array_add(self->bound, item);
    show_item(item, self);
}

static void unbind_item(TwDetectionList *self, GtkListItem *item)
{
    g_ptr_array_remove_fast(self->bound, item);
}

static void select_position(TwDetectionList *self, guint position)
{
    gtk_single_selection_set_selected(self->selection, position);
    if (position == GTK_INVALID_LIST_POSITION)
        return;
    gtk_widget_activate_action(self->view, "list.scroll-to-item", "u", position);
    /* The arrow keys go on from the row with the focus. */
    for (guint i = 0; gtk_widget_get_focus_child(self->view) && i < self->bound->len; i++) {
        if (gtk_list_item_get_position(self->bound->pdata[i]) == position)
            gtk_widget_grab_focus(gtk_widget_get_parent(gtk_list_item_get_child(self->bound->pdata[i])));
    }
}

static void select_time(TwDetectionList *self, double time_s)
{
    guint found = GTK_INVALID_LIST_POSITION;
    for (guint position = 0; position < self->count; position++)
        if (detection_at(self, self->indices[position])->time_s == time_s)
            found = position;
    self->quiet = TRUE;
    select_position(self, found);
    self->quiet = FALSE;
    self->selected_s = found == GTK_INVALID_LIST_POSITION ? NAN : time_s;
}

static void arrange(TwDetectionList *self)
{
    const GArray *list = tw_detections_list(self->detections);
    g_free(self->groups);
    g_free(self->indices);
    self->count = list->len;
    self->groups = tw_ied_group_by_likeness((const TwIedDetection *)list->data, list->len);
    memset(self->group_sizes, 0, sizeof self->group_sizes);
    g_autofree double *keys = g_new(double, list->len);
    for (guint i = 0; i < list->len; i++) {
        double place = self->order == TW_ORDER_BY_LIKENESS ? 100.0 * self->groups[i] : 0;
        keys[i] = self->order == TW_ORDER_BY_TIME ? i : place - detection_at(self, i)->score.unbounded;
        self->group_sizes[self->groups[i]]++;
    }
    self->indices = tw_sort_order(keys, list->len);

    guint before = g_list_model_get_n_items(G_LIST_MODEL(self->places)), kept = MIN(before, list->len);
    g_autofree const char **added = g_new0(const char *, list->len - kept + 1);
    for (guint i = 0; i < list->len - kept; i++)
        added[i] = "";
    self->quiet = TRUE;
    gtk_string_list_splice(self->places, kept, before - kept, added);
    show_items(self);
    select_time(self, self->selected_s);
}

int tw_detection_list_get_selected(TwDetectionList *self)
{
    guint position = gtk_single_selection_get_selected(self->selection);
    return position < self->count ? (int)self->indices[position] : -1;
}

static void on_selected(TwDetectionList *self)
{
    int index = tw_detection_list_get_selected(self);
    if (self->quiet || index < 0)
        return;
    self->selected_s = detection_at(self, index)->time_s;
    g_signal_emit_by_name(self, "chosen");
}

void tw_detection_list_select(TwDetectionList *self, guint index)
{
    select_time(self, detection_at(self, index)->time_s);
}

GArray *tw_detection_list_undecided_alike(TwDetectionList *self)
{
    GArray *alike = g_array_new(FALSE, FALSE, sizeof(guint));
    int selected = tw_detection_list_get_selected(self);
    for (guint i = 0; selected >= 0 && i < self->count; i++)
        if (self->groups[i] == self->groups[selected] &&
            tw_detections_verdict(self->detections, i) == TW_VERDICT_NONE)
            g_array_append_val(alike, i);
    return alike;
}

void tw_detection_list_step(TwDetectionList *self)
{
    guint next = gtk_single_selection_get_selected(self->selection) + 1;
    if (next < self->count)
        select_position(self, next);
}

void tw_detection_list_set_order(TwDetectionList *self, TwDetectionOrder order)
{
    self->order = order;
    arrange(self);
}

void tw_detection_list_follow(TwDetectionList *self, TwDetections *detections)
{
    self->detections = detections;
    g_signal_connect_object(detections, "changed", G_CALLBACK(arrange), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(detections, "status", G_CALLBACK(show_items), self, G_CONNECT_SWAPPED);
    arrange(self);
}

static void finalize(GObject *object)
{
    TwDetectionList *self = TW_DETECTION_LIST(object);
    g_ptr_array_unref(self->bound);
    g_free(self->indices);
    g_free(self->groups);
    G_OBJECT_CLASS(tw_detection_list_parent_class)->finalize(object);
}

static void tw_detection_list_class_init(TwDetectionListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("chosen", TW_TYPE_DETECTION_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void tw_detection_list_init(TwDetectionList *self)
{
    self->selected_s = NAN;
    self->bound = g_ptr_array_new();
    self->places = gtk_string_list_new(NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->places));
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    g_signal_connect_object(self->selection, "notify::selected", G_CALLBACK(on_selected), self,
                            G_CONNECT_SWAPPED);

    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_object(factory, "setup", G_CALLBACK(setup_item), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(factory, "bind", G_CALLBACK(bind_item), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(factory, "unbind", G_CALLBACK(unbind_item), self, G_CONNECT_SWAPPED);
    self->view = gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->view), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Detections"),
                                   -1);
    adw_bin_set_child(ADW_BIN(self),
                      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                   "min-content-height", 84, "child", self->view, NULL));
}
