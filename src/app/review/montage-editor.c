#include "app/review/montage-editor.h"

#include "app/review/electrode-pad.h"
#include "app/shell/file-dialog.h"
#include "app/traces/own-montages.h"
#include "formats/file.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define CHAIN_BREAK "" /* among the lines */

/* In the order of the menu. The first joins each electrode to the one before. */
static const char *const references[] = {NULL, "AVG", "LAP", "Cz", "A1", "A2", "EARS", ""};

struct _TwMontageEditor {
    AdwWindow parent;
    GtkEditable *title_entry, *line_entry;
    GtkDropDown *reference_menu;
    GtkLabel *hint_label, *error_label;
    GtkListBox *list;
    AdwBin *pad_bin;
    GtkWidget *electrode_buttons[TW_N_ELECTRODES];
    TwDocument *document;
    char *id;
    GtkStringList *lines;
    TwElectrode chain_end; /* the electrode last clicked */
};

G_DEFINE_FINAL_TYPE(TwMontageEditor, tw_montage_editor, ADW_TYPE_WINDOW)

static int n_lines(TwMontageEditor *self)
{
    return (int)g_list_model_get_n_items(G_LIST_MODEL(self->lines));
}

static int selected_line(TwMontageEditor *self)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    return row ? gtk_list_box_row_get_index(row) : -1;
}

/* Scrolls by the row's number, since a new row has no place yet. */
static void select_line(TwMontageEditor *self, int index)
{
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, index));
    GtkAdjustment *scroll = gtk_list_box_get_adjustment(self->list);
    int height = 0;
    gtk_widget_measure(GTK_WIDGET(self->list), GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
    double each = (double)height / MAX(n_lines(self), 1);
    gtk_adjustment_set_upper(scroll, MAX(height, gtk_adjustment_get_page_size(scroll)));
    gtk_adjustment_clamp_page(scroll, each * index, each * (index + 1));
}

static void set_chain_end(TwMontageEditor *self, TwElectrode electrode)
{
    gboolean chains = gtk_drop_down_get_selected(self->reference_menu) == 0;
    if (self->chain_end != TW_NO_ELECTRODE)
        gtk_widget_remove_css_class(self->electrode_buttons[self->chain_end], "suggested-action");
    self->chain_end = electrode;
    if (electrode != TW_NO_ELECTRODE)
        gtk_widget_add_css_class(self->electrode_buttons[electrode], "suggested-action");
    gtk_label_set_text(self->hint_label, chains ? _("Click electrodes in turn to join them into a chain.")
                                                : _("Click an electrode to add its line."));
}

static void on_reference_chosen(TwMontageEditor *self)
{
    set_chain_end(self, TW_NO_ELECTRODE);
}

static void insert_line(TwMontageEditor *self, const char *name)
{
    int index = selected_line(self) >= 0 ? selected_line(self) + 1 : n_lines(self);
    gtk_string_list_splice(self->lines, index, 0, (const char *[]){name, NULL});
    gtk_widget_set_visible(GTK_WIDGET(self->error_label), FALSE);
    select_line(self, index);
}

static void add_electrode(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwMontageEditor *self = TW_MONTAGE_EDITOR(widget);
    TwElectrode electrode = g_variant_get_int32(parameter);
    const char *reference = references[gtk_drop_down_get_selected(self->reference_menu)];
    const char *first = reference ? tw_electrode_name(electrode) : tw_electrode_name(self->chain_end);
    const char *second = reference ? reference : tw_electrode_name(electrode);
    if (first && !g_str_equal(first, second)) {
        g_autofree char *name = g_strjoin("-", first, *second ? second : NULL, NULL);
        insert_line(self, name);
    }
    set_chain_end(self, reference || electrode == self->chain_end ? TW_NO_ELECTRODE : electrode);
}

static void add_typed(TwMontageEditor *self)
{
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->line_entry)));
    g_autoptr(TwDerivation) line = tw_derivation_new(tw_document_get_recording(self->document), name, NULL);
    if (*name)
        insert_line(self, line ? line->name : name);
    gtk_editable_set_text(self->line_entry, "");
}

static void break_chain(GtkWidget *widget, const char *action, GVariant *parameter)
{
    insert_line(TW_MONTAGE_EDITOR(widget), CHAIN_BREAK);
    set_chain_end(TW_MONTAGE_EDITOR(widget), TW_NO_ELECTRODE);
}

static void remove_line(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwMontageEditor *self = TW_MONTAGE_EDITOR(widget);
    int index = selected_line(self);
    if (index < 0)
        return;
    gtk_string_list_remove(self->lines, index);
    select_line(self, MIN(index, n_lines(self) - 1));
    set_chain_end(self, TW_NO_ELECTRODE);
}

static void move_line(GtkWidget *widget, const char *action, GVariant *direction)
{
    TwMontageEditor *self = TW_MONTAGE_EDITOR(widget);
    int from = selected_line(self), to = from + g_variant_get_int32(direction);
    if (from < 0 || to < 0 || to >= n_lines(self))
        return;
    g_autofree char *name = g_strdup(gtk_string_list_get_string(self->lines, from));
    gtk_string_list_remove(self->lines, from);
    gtk_string_list_splice(self->lines, to, 0, (const char *[]){name, NULL});
    select_line(self, to);
}

static GtkWidget *make_row(gpointer item, gpointer data)
{
    TwMontageEditor *self = data;
    const char *name = gtk_string_object_get_string(item);
    g_autoptr(TwDerivation) line =
        *name ? tw_derivation_new(tw_document_get_recording(self->document), name, NULL) : NULL;
    g_autofree char *text = line    ? g_strdup(name)
                            : *name ? g_strdup_printf(_("%s (not in this recording)"), name)
                                    : g_strdup(_("New chain"));
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", *name ? 0.0 : 0.5, "ellipsize",
                                    PANGO_ELLIPSIZE_END, NULL);
    if (!line)
        gtk_widget_add_css_class(label, "dim-label");
    return label;
}

static void show_montage(TwMontageEditor *self, const TwMontage *montage)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) recorded =
        tw_montage_resolve(montage, tw_document_get_recording(self->document), NULL);
    for (guint i = 0; montage->chains->len == 0 && i < recorded->len; i++)
        g_ptr_array_add(names, ((TwDerivation *)recorded->pdata[i])->name);
    for (guint chain = 0; chain < montage->chains->len; chain++) {
        if (chain > 0)
            g_ptr_array_add(names, CHAIN_BREAK);
        for (char **name = montage->chains->pdata[chain]; *name; name++)
            g_ptr_array_add(names, *name);
    }
    gtk_string_list_splice(self->lines, 0, n_lines(self), (const char *const *)names->pdata);
    gtk_editable_set_text(self->title_entry, montage->title);
}

static TwMontage *build_montage(TwMontageEditor *self, GError **error)
{
    g_autofree char *title = g_strstrip(g_strdup(gtk_editable_get_text(self->title_entry)));
    g_autoptr(TwMontage) montage = tw_montage_new(self->id, *title ? title : _("My montage"));
    g_autoptr(GPtrArray) chain = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (int i = 0; i <= n_lines(self); i++) {
        const char *name = i < n_lines(self) ? gtk_string_list_get_string(self->lines, i) : CHAIN_BREAK;
        if (*name) {
            g_ptr_array_add(chain, (gpointer)name);
        } else if (chain->len > 0) {
            tw_montage_add_chain(montage, (const char *const *)chain->pdata);
            g_ptr_array_set_size(chain, 0);
        }
    }
    return montage->chains->len > 0 || tw_refuse(error, _("Add at least one line."))
               ? g_steal_pointer(&montage)
               : NULL;
}

static void show_error(TwMontageEditor *self, const GError *error)
{
    g_autofree char *text = g_utf8_make_valid(error->message, -1);
    gtk_label_set_text(self->error_label, text);
    gtk_widget_set_visible(GTK_WIDGET(self->error_label), TRUE);
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TwMontageEditor *self = TW_MONTAGE_EDITOR(widget);
    g_autoptr(GError) error = NULL;
    g_autoptr(TwMontage) montage = build_montage(self, &error);
    if (!montage || !tw_own_montages_put(montage, &error)) {
        show_error(self, error);
        return;
    }
    g_object_set(tw_document_get_settings(self->document), "montage", self->id, NULL);
    gtk_window_close(GTK_WINDOW(self));
}

static void delete_montage(GtkWidget *widget, const char *action, GVariant *parameter)
{
    tw_own_montages_remove(TW_MONTAGE_EDITOR(widget)->id);
    gtk_window_close(GTK_WINDOW(widget));
}

static void load_from(gpointer owner, const char *const *paths)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_filename_display_basename(paths[0]);
    g_autoptr(GBytes) bytes = tw_file_read(paths[0], TW_MIB, &error);
    g_autoptr(GPtrArray) montages = bytes ? tw_montages_parse(bytes, name, &error) : NULL;
    if (montages && (montages->len > 0 || tw_refuse(&error, _("%s holds no montage."), name)))
        show_montage(owner, montages->pdata[0]);
    else
        show_error(owner, error);
}

static void write_to(gpointer owner, const char *const *paths)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TwMontage) montage = build_montage(owner, &error);
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, montage);
    g_autofree char *text = montage ? tw_montages_to_text(one) : NULL;
    if (!text || !tw_file_write(paths[0], text, strlen(text), &error))
        show_error(owner, error);
}

static void choose_file(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gboolean out = g_str_equal(action, "montage.export");
    TwFileRequest request = {out ? TW_CHOOSE_SAVE : TW_CHOOSE_FILE, _("Montage"), _("Montage"), "json",
                             out ? "montage.json" : NULL};
    tw_choose_files(widget, &request, out ? write_to : load_from);
}

void tw_montage_editor_present(GtkWidget *parent, TwDocument *document, gboolean from_nothing)
{
    TwMontageEditor *self =
        g_object_new(TW_TYPE_MONTAGE_EDITOR, "transient-for", gtk_widget_get_root(parent), NULL);
    const TwMontage *shown = tw_trace_settings_get_montage(tw_document_get_settings(document));
    gboolean is_own = !from_nothing && !tw_montage_find(shown->id);
    self->document = g_object_ref(document);
    self->id = is_own ? g_strdup(shown->id) : g_uuid_string_random();
    gtk_list_box_bind_model(self->list, G_LIST_MODEL(self->lines), make_row, self, NULL);
    if (!from_nothing)
        show_montage(self, shown);
    if (!from_nothing && !is_own) {
        g_autofree char *title = g_strdup_printf(_("%s, changed"), shown->title);
        gtk_editable_set_text(self->title_entry, title);
    }
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "montage.delete", is_own);
    gtk_window_present(GTK_WINDOW(self));
}

static void finalize(GObject *object)
{
    TwMontageEditor *self = TW_MONTAGE_EDITOR(object);
    g_object_unref(self->lines);
    g_object_unref(self->document);
    g_free(self->id);
    G_OBJECT_CLASS(tw_montage_editor_parent_class)->finalize(object);
}

static void tw_montage_editor_class_init(TwMontageEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(widget_class, "montage.add-electrode", "i", add_electrode);
    gtk_widget_class_install_action(widget_class, "montage.break-chain", NULL, break_chain);
    gtk_widget_class_install_action(widget_class, "montage.remove-line", NULL, remove_line);
    gtk_widget_class_install_action(widget_class, "montage.move-line", "i", move_line);
    gtk_widget_class_install_action(widget_class, "montage.save", NULL, save);
    gtk_widget_class_install_action(widget_class, "montage.delete", NULL, delete_montage);
    gtk_widget_class_install_action(widget_class, "montage.import", NULL, choose_file);
    gtk_widget_class_install_action(widget_class, "montage.export", NULL, choose_file);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Delete, 0, "montage.remove-line", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "montage.save", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/montage-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, title_entry);
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, line_entry);
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, reference_menu);
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, hint_label);
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, error_label);
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, list);
    gtk_widget_class_bind_template_child(widget_class, TwMontageEditor, pad_bin);
}

static void tw_montage_editor_init(TwMontageEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->lines = gtk_string_list_new(NULL);
    self->chain_end = TW_NO_ELECTRODE;
    adw_bin_set_child(self->pad_bin, tw_electrode_pad_new(GTK_TYPE_BUTTON, "montage.add-electrode",
                                                          self->electrode_buttons));
    set_chain_end(self, TW_NO_ELECTRODE);
    g_signal_connect_object(self->reference_menu, "notify::selected", G_CALLBACK(on_reference_chosen), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->line_entry, "activate", G_CALLBACK(add_typed), self, G_CONNECT_SWAPPED);
}
