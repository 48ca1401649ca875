/* Signals and marks going out to files, and marks coming in. One transfer runs at a time, on a worker. */
#include "app/review/review-private.h"

#include "app/shell/file-dialog.h"
#include "app/shell/job.h"
#include "app/traces/view-keys.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"
#include "study/exchange/mark-files.h"
#include "study/exchange/signal-files.h"

#include <glib/gi18n.h>

#define PENDING_TRANSFER "pending-transfer"

typedef enum { SAVE_SIGNALS, SAVE_MARKS, LOAD_MARKS } Purpose;
enum { SPAN_ALL, SPAN_PAGE, SPAN_SELECTION };

typedef struct {
    Purpose purpose;
    char *path;
    TwRecording *recording;
    GPtrArray *marks;
    GPtrArray *derivations; /* NULL for as recorded */
    TwEdfOptions options;
    GPtrArray *warnings, *loaded;
} Transfer;

char *tw_review_view_suggest_name(TwReviewView *self, const char *ending)
{
    const char *path = tw_recording_path(tw_document_get_recording(self->document));
    g_autofree char *stem = path ? g_filename_display_basename(path) : g_strdup("eeg");
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return g_strconcat(stem, ending, NULL);
}

void tw_review_view_tell_saved(TwReviewView *self, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = g_strdup_printf(_("Saved %s"), name);
    tw_workspace_toast(tw_document_get_workspace(self->document), text);
}

static Transfer *transfer_new(TwReviewView *self, Purpose purpose)
{
    GPtrArray *marks = tw_document_get_marks(self->document);
    Transfer *transfer = g_new(Transfer, 1);
    *transfer =
        (Transfer){purpose, .recording = tw_recording_ref(tw_document_get_recording(self->document)),
                   .marks = marks ? g_ptr_array_ref(marks) : tw_marks_new(), .warnings = tw_warnings_new()};
    return transfer;
}

static void transfer_free(gpointer data)
{
    Transfer *transfer = data;
    g_free(transfer->path);
    tw_recording_unref(transfer->recording);
    g_ptr_array_unref(transfer->marks);
    g_ptr_array_unref(transfer->warnings);
    g_clear_pointer(&transfer->derivations, g_ptr_array_unref);
    g_clear_pointer(&transfer->loaded, g_ptr_array_unref);
    g_clear_pointer(&transfer->options.more, g_array_unref);
    g_free(transfer);
}

static gboolean run_transfer(gpointer data, const TwProgress *progress, GError **error)
{
    Transfer *it = data;
    if (it->purpose == SAVE_SIGNALS)
        return tw_signals_save(it->recording, it->derivations, it->path, it->options, it->warnings, progress,
                               error);
    if (it->purpose == SAVE_MARKS)
        return tw_marks_save(it->marks, it->recording, it->path, it->warnings, progress, error);
    it->loaded = tw_marks_load(it->path, it->recording, it->marks, it->warnings, progress, error);
    return it->loaded != NULL;
}

static void show_busy(TwReviewView *self, gboolean busy)
{
    gtk_progress_bar_set_fraction(self->transfer_progress, 0);
    gtk_widget_set_visible(self->transfer_box, busy);
    tw_review_view_enable(self, "export", !busy);
    tw_review_view_enable(self, "export-marks", !busy);
    tw_review_view_enable(self, "import-marks", !busy);
}

static void show_warnings(TwReviewView *self, const Transfer *transfer)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < transfer->warnings->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "\n\n" : "", (char *)transfer->warnings->pdata[i]);
    g_autofree char *name = g_filename_display_basename(transfer->path);
    GtkWidget *dialog =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), name, text->str);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

static void take_marks(TwReviewView *self, const Transfer *transfer)
{
    guint count = transfer->loaded->len;
    /* Another recording may have been opened meanwhile. */
    if (g_strcmp0(tw_recording_path(transfer->recording),
                  tw_recording_path(tw_document_get_recording(self->document))) != 0 ||
        !tw_document_put_marks(self->document, (TwMark **)transfer->loaded->pdata, count))
        return;
    g_autofree char *text =
        g_strdup_printf(ngettext("%u new mark imported", "%u new marks imported", count), count);
    tw_workspace_toast(tw_document_get_workspace(self->document), text);
    tw_review_view_show_panel(self, "marks");
}

static void on_transferred(gpointer owner, gpointer data, const GError *error)
{
    TwReviewView *self = owner;
    const Transfer *transfer = data;
    show_busy(self, FALSE);
    if (error) {
        tw_workspace_show_error(tw_document_get_workspace(self->document),
                                transfer->purpose == LOAD_MARKS ? _("The marks cannot be read")
                                                                : _("The file cannot be saved"),
                                error);
        return;
    }
    if (transfer->purpose == LOAD_MARKS)
        take_marks(self, transfer);
    else
        tw_review_view_tell_saved(self, transfer->path);
    if (transfer->warnings->len > 0)
        show_warnings(self, transfer);
}

static void on_progress(gpointer owner, double fraction)
{
    gtk_progress_bar_set_fraction(TW_REVIEW_VIEW(owner)->transfer_progress, fraction);
}

static void start_pending(gpointer owner, const char *const *paths)
{
    static const TwJob job = {run_transfer, on_transferred, on_progress, transfer_free};
    TwReviewView *self = owner;
    Transfer *transfer = g_object_steal_data(owner, PENDING_TRANSFER);
    if (!transfer)
        return;
    transfer->path = g_strdup(paths[0]);
    show_busy(self, TRUE);
    tw_job_start(&job, self, &self->transfer_job, transfer);
}

static void ask_for_file(TwReviewView *self, Transfer *transfer, const TwFileRequest *request)
{
    tw_review_view_stop_paging(self);
    g_object_set_data_full(G_OBJECT(self), PENDING_TRANSFER, transfer, transfer_free);
    tw_choose_files(GTK_WIDGET(self), request, start_pending);
}

static void cancel_transfer(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    tw_job_cancel(&TW_REVIEW_VIEW(self)->transfer_job);
    show_busy(self, FALSE);
}

static void import_marks(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    TwFileRequest request = {TW_CHOOSE_FILE, _("Import Marks"), _("Tables and EDF+ files"),
                             "csv tsv txt edf bdf"};
    ask_for_file(self, transfer_new(self, LOAD_MARKS), &request);
}

static void export_marks(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    const char *extension = g_variant_get_string(parameter, NULL);
    gboolean is_copy = g_str_equal(extension, "edf");
    g_autofree char *name = tw_review_view_suggest_name(self, is_copy                         ? "-marked.edf"
                                                              : g_str_equal(extension, "tsv") ? "_events.tsv"
                                                                                              : "-marks.csv");
    g_autoptr(GString) bids_name = g_string_new(name);
    g_string_replace(bids_name, "_eeg_events.tsv", "_events.tsv", 1);
    TwFileRequest request = {TW_CHOOSE_SAVE, _("Export Marks"), _("Tables and EDF+ files"),
                             is_copy ? "edf bdf" : extension, bids_name->str};
    ask_for_file(self, transfer_new(self, SAVE_MARKS), &request);
}

static guint chosen(GtkBuilder *builder, const char *id)
{
    GObject *control = gtk_builder_get_object(builder, id);
    return GTK_IS_SWITCH(control) ? (guint)gtk_switch_get_active(GTK_SWITCH(control))
                                  : adw_combo_row_get_selected(ADW_COMBO_ROW(control));
}

static void export_as_chosen(TwReviewView *self, GObject *dialog)
{
    static const char *const extensions[] = {"edf", "bdf", "csv"};
    GtkBuilder *builder = g_object_get_data(dialog, "builder");
    TwTraceSettings *settings = tw_document_get_settings(self->document);
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    Transfer *transfer = transfer_new(self, SAVE_SIGNALS);
    TwEdfOptions *options = &transfer->options;
    if (chosen(builder, "span_row") == SPAN_SELECTION && selection)
        *options = (TwEdfOptions){selection->start_s, selection->duration_s};
    else if (chosen(builder, "span_row") != SPAN_ALL)
        *options = (TwEdfOptions){tw_document_get_start(self->document),
                                  tw_trace_settings_get_style(settings).duration_s};
    options->anonymize = (gboolean)chosen(builder, "anonymize_switch");
    options->more = chosen(builder, "marks_switch") ? tw_marks_to_annotations(transfer->marks) : NULL;
    if (chosen(builder, "signals_row"))
        transfer->derivations =
            tw_montage_resolve(tw_trace_settings_get_montage(settings), transfer->recording, NULL);

    const char *extension = extensions[chosen(builder, "format_row")];
    g_autofree char *ending = g_strconcat("-export.", extension, NULL);
    /* The file's own name is often the patient's. */
    g_autofree char *name =
        options->anonymize ? g_strconcat("eeg", ending, NULL) : tw_review_view_suggest_name(self, ending);
    g_autofree char *accepted = g_strconcat(extension, " " TW_SIGNAL_FILE_EXTENSIONS, NULL);
    ask_for_file(
        self, transfer,
        &(TwFileRequest){TW_CHOOSE_SAVE, _("Export Recording"), _("EDF+, BDF+ or CSV"), accepted, name});
}

static void on_export_response(TwReviewView *self, const char *response, GObject *dialog)
{
    if (g_str_equal(response, "export"))
        export_as_chosen(self, dialog);
    g_object_set_data(dialog, "builder", NULL);
}

static void export_signals(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    GtkBuilder *builder = gtk_builder_new_from_resource(TW_RESOURCE_ROOT "ui/export-dialog.ui");
    GObject *dialog = gtk_builder_get_object(builder, "dialog");
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    if (!selection || selection->duration_s <= 0)
        gtk_string_list_remove(GTK_STRING_LIST(gtk_builder_get_object(builder, "spans")), SPAN_SELECTION);
    if (g_str_has_prefix(tw_recording_format(tw_document_get_recording(self->document)), "BDF"))
        adw_combo_row_set_selected(ADW_COMBO_ROW(gtk_builder_get_object(builder, "format_row")), 1);
    tw_review_view_stop_paging(self);
    g_object_set_data_full(dialog, "builder", builder, g_object_unref);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_export_response), self, G_CONNECT_SWAPPED);
    gtk_window_set_transient_for(GTK_WINDOW(dialog), GTK_WINDOW(gtk_widget_get_root(data)));
    gtk_window_present(GTK_WINDOW(dialog));
}

void tw_review_view_init_files(TwReviewView *self)
{
    static const GActionEntry entries[] = {{"export", export_signals},
                                           {"export-marks", export_marks, "s"},
                                           {"import-marks", import_marks},
                                           {"cancel-transfer", cancel_transfer}};
    static const TwViewKey keys[] = {{"<Control>e", "review.export"}, {"<Control>i", "review.import-marks"}};
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
}
