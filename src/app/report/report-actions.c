#include "app/report/report-actions.h"

#include "analysis/report/text.h"
#include "app/shell/file-dialog.h"
#include "formats/file.h"
#include "render/report-page.h"

#define MODEL_KEY "report-model"

static TwReportModel *model_of(gpointer panel)
{
    return g_object_get_data(panel, MODEL_KEY);
}

static TwWorkspace *workspace_of(gpointer panel)
{
    return tw_document_get_workspace(tw_report_model_get_document(model_of(panel)));
}

static void copy(GSimpleAction *action, GVariant *parameter, gpointer panel)
{
    TwReportModel *model = model_of(panel);
    g_autofree char *text =
        tw_report_full_text(tw_report_model_get_report(model), tw_report_model_get_language(model));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(panel), text);
    tw_workspace_toast(workspace_of(panel), _("Report copied"));
}

static void on_pdf_chosen(gpointer panel, const char *const *paths)
{
    TwReportModel *model = model_of(panel);
    const TwReport *report = tw_report_model_get_report(model);
    g_autoptr(GError) error = NULL;
    if (!report)
        return;
    if (tw_report_save_page(report, tw_document_get_recording(tw_report_model_get_document(model)),
                            tw_report_model_get_language(model), paths[0], &error))
        tw_workspace_toast(workspace_of(panel), _("Report saved"));
    else
        tw_workspace_show_error(workspace_of(panel), _("The report could not be saved"), error);
}

static void save_pdf(GSimpleAction *action, GVariant *parameter, gpointer panel)
{
    const char *path =
        tw_recording_path(tw_document_get_recording(tw_report_model_get_document(model_of(panel))));
    g_autofree char *stem = g_filename_display_basename(path ? path : "EEG");
    if (strrchr(stem, '.'))
        *strrchr(stem, '.') = '\0';
    g_autofree char *name = g_strconcat(stem, "-report.pdf", NULL);
    tw_choose_files(panel, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save as PDF"), "PDF", "pdf", name},
                    on_pdf_chosen);
}

static void set_language(GSimpleAction *action, GVariant *code, gpointer panel)
{
    TwLanguage language = TW_ENGLISH;
    tw_language_from_code(g_variant_get_string(code, NULL), &language);
    tw_report_model_set_language(model_of(panel), language);
}

static void on_criteria_chosen(gpointer panel, const char *const *paths)
{
    tw_report_model_set_criteria_path(model_of(panel), paths[0]);
}

static void choose_criteria(GSimpleAction *action, GVariant *parameter, gpointer panel)
{
    tw_choose_files(panel, &(TwFileRequest){TW_CHOOSE_FILE, _("Criteria"), _("Criteria"), "ini txt"},
                    on_criteria_chosen);
}

static void on_copy_chosen(gpointer panel, const char *const *paths)
{
    g_autoptr(GBytes) text = tw_criteria_builtin_text();
    g_autoptr(GError) error = NULL;
    if (!tw_file_write(paths[0], g_bytes_get_data(text, NULL), g_bytes_get_size(text), &error)) {
        tw_workspace_show_error(workspace_of(panel), _("The criteria could not be saved"), error);
        return;
    }
    on_criteria_chosen(panel, paths);
    tw_workspace_toast(workspace_of(panel), _("Edit the file in a text editor; the report follows it"));
}

static void export_criteria(GSimpleAction *action, GVariant *parameter, gpointer panel)
{
    tw_choose_files(panel,
                    &(TwFileRequest){TW_CHOOSE_SAVE, _("Criteria"), _("Criteria"), "ini txt", "criteria.ini"},
                    on_copy_chosen);
}

static void use_builtin_criteria(GSimpleAction *action, GVariant *parameter, gpointer panel)
{
    tw_report_model_set_criteria_path(model_of(panel), NULL);
}

static void reset(GSimpleAction *action, GVariant *parameter, gpointer panel)
{
    tw_report_model_reset(model_of(panel));
}

static GSimpleAction *action_of(GActionMap *group, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(group, name));
}

static void update(TwReportModel *model, GActionMap *group)
{
    gboolean ready = tw_report_model_get_report(model) != NULL;
    g_simple_action_set_enabled(action_of(group, "copy"), ready);
    g_simple_action_set_enabled(action_of(group, "save-pdf"), ready);
    g_simple_action_set_enabled(action_of(group, "reset"), ready && tw_report_model_is_edited(model));
    g_simple_action_set_enabled(action_of(group, "builtin-criteria"),
                                tw_report_model_get_criteria_path(model) != NULL);
    g_simple_action_set_state(action_of(group, "language"),
                              g_variant_new_string(tw_language_code(tw_report_model_get_language(model))));
}

void tw_report_actions_add(GtkWidget *panel, TwReportModel *model)
{
    static const GActionEntry entries[] = {
        {"copy", copy},
        {"save-pdf", save_pdf},
        {"language", NULL, "s", "'en'", set_language},
        {"criteria", choose_criteria},
        {"export-criteria", export_criteria},
        {"builtin-criteria", use_builtin_criteria},
        {"reset", reset},
    };
    g_object_set_data(G_OBJECT(panel), MODEL_KEY, model);
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(group), entries, G_N_ELEMENTS(entries), panel);
    gtk_widget_insert_action_group(panel, "report", G_ACTION_GROUP(group));
    g_signal_connect_object(model, "changed", G_CALLBACK(update), group, 0);
    update(model, G_ACTION_MAP(group));
}
