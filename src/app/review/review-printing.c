/* The page shown, on paper, in a file or on the clipboard. */
#include "app/review/review-private.h"

#include "app/shell/file-dialog.h"
#include "app/traces/view-keys.h"
#include "render/figure.h"
#include "render/page-draw.h"
#include "render/printout.h"

#include <glib/gi18n.h>

#define POINTS_PER_UNIT 0.75

static void free_printout(TwPrintout *printout)
{
    tw_recording_unref(printout->recording);
    g_ptr_array_unref(printout->derivations);
    g_array_unref(printout->highlights);
    g_hash_table_unref(printout->style.own_uv_per_mm);
    g_free((char *)printout->montage_title);
    g_free(printout);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPrintout, free_printout)

static TwPrintout *printout_new(TwReviewView *self)
{
    TwTraceSettings *settings = tw_document_get_settings(self->document);
    TwRecording *recording = tw_document_get_recording(self->document);
    const TwMontage *montage = tw_trace_settings_get_montage(settings);
    TwPageStyle style = tw_trace_settings_get_style(settings);
    double start_s = tw_document_get_start(self->document);
    g_hash_table_ref(style.own_uv_per_mm);
    TwPrintout *printout = g_new(TwPrintout, 1);
    *printout = (TwPrintout){tw_recording_ref(recording),
                             tw_montage_resolve(montage, recording, NULL),
                             g_strdup(montage->title),
                             style,
                             start_s,
                             tw_document_highlights(self->document, start_s, start_s + style.duration_s)};
    return printout;
}

static void draw_sheet(GtkPrintOperation *operation, GtkPrintContext *context, int number,
                       TwPrintout *printout)
{
    cairo_t *cr = gtk_print_context_get_cairo_context(context);
    cairo_scale(cr, POINTS_PER_UNIT, POINTS_PER_UNIT);
    if (!tw_printout_draw(cr, printout, 0, gtk_print_context_get_width(context) / POINTS_PER_UNIT,
                          gtk_print_context_get_height(context) / POINTS_PER_UNIT, NULL))
        gtk_print_operation_cancel(operation);
}

static void on_printed(GtkPrintOperation *operation, GtkPrintOperationResult result, TwWorkspace *workspace)
{
    g_autoptr(GError) error = NULL;
    if (result == GTK_PRINT_OPERATION_RESULT_ERROR)
        gtk_print_operation_get_error(operation, &error);
    if (error)
        tw_workspace_show_error(workspace, _("The page cannot be printed"), error);
}

static void release_printout(gpointer printout, GClosure *closure)
{
    free_printout(printout);
}

static void print(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    tw_review_view_stop_paging(self);
    g_autoptr(GtkPageSetup) setup = gtk_page_setup_new();
    gtk_page_setup_set_orientation(setup, GTK_PAGE_ORIENTATION_LANDSCAPE);
    g_autofree char *name = tw_review_view_suggest_name(self, "");
    g_autoptr(GtkPrintOperation) operation =
        g_object_new(GTK_TYPE_PRINT_OPERATION, "n-pages", 1, "unit", GTK_UNIT_POINTS, "default-page-setup",
                     setup, "embed-page-setup", TRUE, "allow-async", TRUE, "job-name", name, NULL);
    g_signal_connect_data(operation, "draw-page", G_CALLBACK(draw_sheet), printout_new(self),
                          release_printout, 0);
    g_signal_connect_object(operation, "done", G_CALLBACK(on_printed),
                            tw_document_get_workspace(self->document), 0);
    gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG,
                            GTK_WINDOW(gtk_widget_get_root(data)), NULL);
}

static void save_page_as(gpointer owner, const char *const *paths)
{
    TwReviewView *self = owner;
    g_autoptr(TwPrintout) printout = printout_new(self);
    g_autoptr(GError) error = NULL;
    if (tw_printout_save(printout, 1, paths[0], NULL, &error))
        tw_review_view_tell_saved(self, paths[0]);
    else
        tw_workspace_show_error(tw_document_get_workspace(self->document), _("The file cannot be saved"),
                                error);
}

static void save_page(GSimpleAction *action, GVariant *extension, gpointer data)
{
    TwReviewView *self = data;
    tw_review_view_stop_paging(self);
    g_autofree char *ending = g_strdup_printf("-%.0fs.%s", tw_document_get_start(self->document),
                                              g_variant_get_string(extension, NULL));
    g_autofree char *name = tw_review_view_suggest_name(self, ending);
    g_autofree char *extensions =
        g_strconcat(g_variant_get_string(extension, NULL), " " TW_FIGURE_EXTENSIONS, NULL);
    TwFileRequest request = {TW_CHOOSE_SAVE, _("Save Page"), _("PDF, SVG or PNG"), extensions, name};
    tw_choose_files(data, &request, save_page_as);
}

/* Without a heading, since it is bound for a slide. */
static void copy_page(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    const TwPage *page = tw_trace_view_get_page(self->traces);
    if (!page)
        return;
    g_autoptr(GArray) highlights =
        tw_document_highlights(self->document, page->start_s, page->start_s + page->style.duration_s);
    const TwTheme *theme = tw_theme(TW_THEME_LIGHT);
    cairo_surface_t *image = tw_page_image_new(page->width, page->height, 2);
    tw_page_rasterise(image, theme, page, 2);
    cairo_t *cr = cairo_create(image);
    tw_page_draw_labels(cr, theme, page);
    tw_page_draw_highlights(cr, theme, page, highlights);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    int stride = cairo_image_surface_get_stride(image), height = cairo_image_surface_get_height(image);
    g_autoptr(GBytes) pixels =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(image), (gsize)stride * height,
                                   (GDestroyNotify)cairo_surface_destroy, image);
    g_autoptr(GdkTexture) texture = gdk_memory_texture_new(cairo_image_surface_get_width(image), height,
                                                           GDK_MEMORY_DEFAULT, pixels, stride);
    gdk_clipboard_set_texture(gtk_widget_get_clipboard(data), texture);
    tw_workspace_toast(tw_document_get_workspace(self->document), _("The page is copied as a picture."));
}

void tw_review_view_init_printing(TwReviewView *self)
{
    static const GActionEntry entries[] = {
        {"print", print}, {"save-page", save_page, "s"}, {"copy-page", copy_page}};
    static const TwViewKey keys[] = {{"<Control>p", "review.print"},
                                     {"<Control>s", "review.save-page::pdf"},
                                     {"<Control><Shift>c", "review.copy-page"}};
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
}
