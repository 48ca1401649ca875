#include "app/educator/work-table.h"

#include "render/panel-figures.h"
#include "study/panel/protocol.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

#define EXPERT_COLUMN 1
#define MOST_ROWS 300

static void on_expert_toggled(GtkCheckButton *check, TwWorkspace *workspace)
{
    g_autoptr(GError) error = NULL;
    if (!tw_study_set_expert(tw_workspace_get_study(workspace), g_object_get_data(G_OBJECT(check), "rater"),
                             gtk_check_button_get_active(check), &error))
        tw_workspace_show_error(workspace, _("This was not saved"), error);
    tw_workspace_study_changed(workspace);
}

static GtkWidget *expert_check(TwWorkspace *workspace, const TwRaterWork *work)
{
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "active", work->expert, "halign", GTK_ALIGN_START, "tooltip-text",
                     _("The mean of the experts’ scores is the standard."), NULL);
    g_autofree char *label = g_strdup_printf(_("%s is an expert"), work->name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(check), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    g_object_set_data_full(G_OBJECT(check), "rater", g_strdup(work->name), g_free);
    g_signal_connect_object(check, "toggled", G_CALLBACK(on_expert_toggled), workspace, 0);
    return check;
}

static GtkWidget *text_cell(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE,
                                    "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 32, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

/* With a bar, so that who is behind shows at a glance. */
static GtkWidget *tally_cell(const char *text, TwTally tally)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *bar =
        g_object_new(GTK_TYPE_PROGRESS_BAR, "fraction", (double)tally.done / tally.of, "valign",
                     GTK_ALIGN_CENTER, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    gtk_widget_add_css_class(bar, "tally");
    gtk_box_append(GTK_BOX(box), bar);
    gtk_box_append(GTK_BOX(box), text_cell(text, "numeric"));
    return box;
}

static GtkWidget *new_cell(TwWorkspace *workspace, const TwRaterWork *work, const TwSheet *sheet, guint row,
                           guint column)
{
    if (column == EXPERT_COLUMN)
        return expert_check(workspace, work);
    TwTally tally = tw_work_sheet_tally(sheet, work, column);
    const char *text = tw_sheet_cell(sheet, row, column);
    return tally.of > 0 ? tally_cell(text, tally) : text_cell(text, "numeric");
}

/* The rows are made anew, so the keyboard's place among them is put back. */
void tw_work_table_show(GtkGrid *grid, TwWorkspace *workspace, const GPtrArray *works)
{
    int focus_row = 0;
    GtkWidget *focus = gtk_widget_get_focus_child(GTK_WIDGET(grid));
    if (focus)
        gtk_grid_query_child(grid, focus, NULL, &focus_row, NULL, NULL);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(grid)));)
        gtk_grid_remove(grid, child);
    g_autoptr(TwSheet) sheet = tw_work_sheet(works);
    int n_rows = (int)MIN(works->len, MOST_ROWS), n_columns = (int)tw_sheet_columns(sheet);
    for (int column = 0; n_rows > 0 && column < n_columns; column++) {
        gtk_grid_attach(grid, text_cell(tw_sheet_heading(sheet, column), "dim-label"), column, 0, 1, 1);
        for (int row = 0; row < n_rows; row++)
            gtk_grid_attach(grid, new_cell(workspace, works->pdata[row], sheet, row, column), column, row + 1,
                            1, 1);
    }
    if (works->len > MOST_ROWS)
        gtk_grid_attach(grid, text_cell(_("Save as CSV to see the rest."), "dim-label"), 0, n_rows + 1,
                        n_columns, 1);
    if (focus_row > 0 && focus_row <= n_rows)
        gtk_widget_grab_focus(gtk_grid_get_child_at(grid, EXPERT_COLUMN, focus_row));
}
