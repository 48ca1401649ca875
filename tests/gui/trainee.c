#include "gui/trainee.h"

#include "app/train/session-page.h"

void trainee_wait_for_case(guint number)
{
    g_autofree char *place = g_strdup_printf("Case %u of", number);
    gui_wait_until(gui_find_text(place) && gui_find_id("whole_view") && gui_find_id("question"));
    gui_paint();
}

GPtrArray *trainee_scores(TwTask task, const char *rater)
{
    GPtrArray *scores = tw_study_list_scores(tw_workspace_get_study(gui_workspace()), task, rater, NULL);
    g_assert_nonnull(scores);
    return scores;
}

TwCase *trainee_current_case(void)
{
    TwStudy *study = tw_workspace_get_study(gui_workspace());
    gui_settle();
    g_autoptr(TwStoredSession) session =
        tw_training_find_unfinished(study, tw_workspace_get_rater(gui_workspace()), NULL);
    g_assert_nonnull(session);
    g_autoptr(TwTraining) copy = tw_training_resume(study, session, NULL);
    g_autoptr(TwShownCase) shown = tw_training_next(copy, NULL, NULL);
    return tw_case_copy(shown->eeg_case);
}

static void read_accessible(GtkWidget *widget, GtkAccessibleProperty property, GString *text)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
    if (!gtk_test_accessible_has_property(accessible, property))
        return;
    /* GTK 4.8 has no getter, but a check that fails returns the value. */
    g_autofree char *value = gtk_test_accessible_check_property(accessible, property, "");
    if (value && *value && !g_str_equal(value, "undefined"))
        g_string_append_printf(text, "accessible: %s\n", value);
}

static void read_below(GtkWidget *widget, GString *text)
{
    if (GTK_IS_LABEL(widget) && *gtk_label_get_text(GTK_LABEL(widget)))
        g_string_append_printf(text, "%s\n", gtk_label_get_text(GTK_LABEL(widget)));
    if (gtk_widget_get_tooltip_text(widget))
        g_string_append_printf(text, "tooltip: %s\n", gtk_widget_get_tooltip_text(widget));
    read_accessible(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, text);
    read_accessible(widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        read_below(child, text);
}

char *trainee_read_view(void)
{
    GString *text = g_string_new(gtk_window_get_title(gui_window()));
    read_below(gui_find_type(TW_TYPE_SESSION_PAGE), g_string_append_c(text, '\n'));
    return g_string_free(text, FALSE);
}

char *trainee_look_at(GtkWidget *widget)
{
    int width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
    GskRenderNode *node = gtk_snapshot_free_to_node(snapshot);
    g_assert_nonnull(node);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);
    gsk_render_node_draw(node, cr);
    cairo_destroy(cr);
    gsk_render_node_unref(node);
    cairo_surface_flush(surface);
    char *checksum = g_compute_checksum_for_data(G_CHECKSUM_MD5, cairo_image_surface_get_data(surface),
                                                 (gsize)cairo_image_surface_get_stride(surface) * height);
    cairo_surface_destroy(surface);
    return checksum;
}
