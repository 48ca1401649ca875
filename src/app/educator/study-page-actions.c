#include "app/educator/study-page-private.h"

#include "app/educator/join-dialog.h"
#include "app/shell/file-dialog.h"
#include "app/shell/window.h"
#include "formats/file.h"
#include "study/exchange/export.h"
#include "study/exchange/import-marks.h"
#include "study/exchange/import.h"
#include "study/exchange/merge.h"
#include "study/exchange/pack.h"
#include "study/panel/enrol.h"
#include "study/panel/master-list.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>

#define SIMULATED_CASES 20

static const char *const *paths_of(const TwChoreRun *run)
{
    return (const char *const *)run->paths;
}

static gboolean add_cases(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    const TwEnrolment *enrolment = run->data;
    guint added;
    if (run->paths
            ? !tw_study_enrol(run->study, paths_of(run), enrolment, &added, run->warnings, progress, error)
            : !tw_study_enrol_simulated(run->study, enrolment->task, SIMULATED_CASES,
                                        1 + tw_study_count_cases(run->study, enrolment->task), &added,
                                        progress, error))
        return FALSE;
    run->outcome = g_strdup_printf(ngettext("%u case added", "%u cases added", added), added);
    return TRUE;
}

static void start_adding(gpointer owner, const char *const *paths)
{
    static const TwChore chore = {N_("Choosing cases…"), N_("No cases were added"), add_cases, NULL, g_free};
    TwStudyPage *self = owner;
    gtk_spin_button_update(self->count_spin);
    TwEnrolment enrolment = {tw_study_page_kind(self),
                             (guint)gtk_spin_button_get_value_as_int(self->count_spin),
                             gtk_check_button_get_active(self->sides_check) ? TW_ENROL_BOTH : TW_ENROL_LEFT};
    tw_chore_bar_start(self->chores, &chore, self, paths, g_memdup2(&enrolment, sizeof enrolment));
}

static void add_folder(GtkWidget *page, const char *action, GVariant *parameter)
{
    tw_choose_files(page, &(TwFileRequest){TW_CHOOSE_FOLDER, _("Add Cases")}, start_adding);
}

static void add_files(GtkWidget *page, const char *action, GVariant *parameter)
{
    gboolean tables = tw_study_page_kind(TW_STUDY_PAGE(page)) == TW_TASK_IED;
    TwFileRequest request = {TW_CHOOSE_FILES, _("Add Cases"),
                             tables ? _("Recordings and tables") : _("Recordings"),
                             tables ? "edf bdf rec csv tsv txt" : "edf bdf rec"};
    tw_choose_files(page, &request, start_adding);
}

static void add_simulated(GtkWidget *page, const char *action, GVariant *parameter)
{
    start_adding(page, NULL);
}

static gboolean write_pack(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    const TwPackOptions options = {GPOINTER_TO_INT(run->data), TW_ANY_TASK};
    guint n_cases;
    if (!tw_pack_write(run->study, run->paths[0], &options, &n_cases, progress, error))
        return FALSE;
    run->outcome = g_strdup(_("Pack saved. Send a copy to each rater."));
    return TRUE;
}

static gboolean write_tie_breaks(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) paths = tw_pack_write_tie_breaks(run->study, run->paths[0], progress, error);
    if (paths)
        run->outcome = paths->len == 0
                           ? g_strdup(_("Nobody has tie-breaks left."))
                           : g_strdup_printf(ngettext("%u pack saved, named after its rater",
                                                      "%u packs saved, named after their raters", paths->len),
                                             paths->len);
    return paths != NULL;
}

static void start_packing(gpointer owner, const char *const *paths)
{
    static const TwChore one = {N_("Packing…"), N_("The pack was not saved"), write_pack};
    static const TwChore each = {N_("Packing…"), N_("The pack was not saved"), write_tie_breaks};
    TwStudyPage *self = owner;
    tw_chore_bar_start(self->chores, tw_study_page_hands_out_tie_breaks(self) ? &each : &one, self, paths,
                       GINT_TO_POINTER(tw_study_page_purpose(self)));
}

static char *suggest_name(TwStudyPage *self, const char *ending)
{
    g_autofree char *title = tw_workspace_study_title(self->workspace);
    return g_strconcat(title ? title : "", "-", ending, NULL);
}

static void save_pack(GtkWidget *page, const char *action, GVariant *parameter)
{
    TwStudyPage *self = TW_STUDY_PAGE(page);
    TwPurpose purpose = tw_study_page_purpose(self);
    g_autofree char *ending = purpose == TW_PURPOSE_PANEL && gtk_widget_get_visible(self->phase_card)
                                  ? g_strdup_printf("phase-%d" TW_PACK_EXTENSION, self->phase)
                                  : g_strconcat(tw_purpose_id(purpose), TW_PACK_EXTENSION, NULL);
    g_autofree char *name = suggest_name(self, ending);
    TwFileRequest request = {TW_CHOOSE_SAVE, _("Save Pack"), _("Packs"), "twpack", name};
    if (tw_study_page_hands_out_tie_breaks(self))
        request = (TwFileRequest){TW_CHOOSE_FOLDER, _("Choose a Folder for the Packs")};
    tw_choose_files(page, &request, start_packing);
}

static gboolean merge_packs(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    TwMergeSummary added;
    if (!tw_study_merge(run->study, paths_of(run), &added, run->warnings, progress, error))
        return FALSE;
    run->outcome = g_strdup_printf(_("New raters: %u. New scores: %u. New marks: %u."), added.n_raters,
                                   added.n_scores, added.n_marks);
    return TRUE;
}

static void start_merging(gpointer owner, const char *const *paths)
{
    static const TwChore chore = {N_("Merging…"), N_("Nothing was merged"), merge_packs};
    tw_chore_bar_start(TW_STUDY_PAGE(owner)->chores, &chore, owner, paths, NULL);
}

static void merge(GtkWidget *page, const char *action, GVariant *parameter)
{
    tw_choose_files(
        page, &(TwFileRequest){TW_CHOOSE_FILES, _("Merge Packs"), _("Packs and studies"), "twpack tracewise"},
        start_merging);
}

static gboolean on_drop(TwStudyPage *self, const GValue *value)
{
    /* A second chore would stop the one that is running. */
    if (!gtk_widget_get_sensitive(self->content)) {
        gtk_widget_error_bell(GTK_WIDGET(self));
        return TRUE;
    }
    g_autoptr(GSList) files = gdk_file_list_get_files(g_value_get_boxed(value));
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    gboolean all_packs = files != NULL;
    for (GSList *file = files; file; file = file->next) {
        const char *path = g_file_peek_path(file->data);
        all_packs &= path && tw_file_has_extension(path, TW_PACK_EXTENSION);
        if (path)
            g_strv_builder_add(builder, path);
    }
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    if (all_packs)
        start_merging(self, (const char *const *)paths);
    else
        tw_window_open(TW_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), (const char *const *)paths);
    return TRUE;
}

void tw_study_page_accept_packs(TwStudyPage *self)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}

static gboolean import_marks(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    guint added;
    if (!tw_study_import_marks(run->study, run->paths[0], &added, progress, error))
        return FALSE;
    run->outcome = g_strdup_printf(ngettext("%u mark added", "%u marks added", added), added);
    return TRUE;
}

static void start_importing_marks(gpointer owner, const char *const *paths)
{
    static const TwChore chore = {N_("Importing…"), N_("Nothing was imported"), import_marks};
    tw_chore_bar_start(TW_STUDY_PAGE(owner)->chores, &chore, owner, paths, NULL);
}

static gboolean import_table(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    TwImportSummary added;
    if (!tw_study_import_scores(run->study, run->paths[0], run->data, &added, run->warnings, progress, error))
        return FALSE;
    run->outcome = g_strdup_printf(_("New scores: %u. New cases: %u."), added.n_scores, added.n_cases);
    return TRUE;
}

static void on_scale_answered(TwStudyPage *self, const char *response, AdwMessageDialog *question)
{
    static const TwChore chore = {N_("Importing…"), N_("Nothing was imported"), import_table, NULL, g_free};
    GtkWidget *check = gtk_widget_get_first_child(adw_message_dialog_get_extra_child(question));
    TwImportOptions options = {
        .expert = gtk_check_button_get_active(GTK_CHECK_BUTTON(check)),
        .correct = gtk_check_button_get_active(GTK_CHECK_BUTTON(gtk_widget_get_next_sibling(check))),
    };
    if (tw_scale_parse(response, &options.scale, NULL))
        tw_chore_bar_start(self->chores, &chore, self, g_object_get_data(G_OBJECT(question), "paths"),
                           g_memdup2(&options, sizeof options));
}

static void ask_scale(gpointer owner, const char *const *paths)
{
    AdwMessageDialog *question = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        GTK_WINDOW(gtk_widget_get_root(owner)), _("Which scale are these scores on?"), NULL));
    adw_message_dialog_add_response(question, "close", _("_Cancel"));
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++)
        adw_message_dialog_add_response(question, tw_scale_info(scale)->id, _(tw_scale_info(scale)->title));
    GtkWidget *checks = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_box_append(GTK_BOX(checks),
                   gtk_check_button_new_with_label(_("The raters in this table are experts")));
    gtk_box_append(GTK_BOX(checks),
                   gtk_check_button_new_with_label(_("Where a score differs, the table’s stands")));
    adw_message_dialog_set_extra_child(question, checks);
    g_object_set_data_full(G_OBJECT(question), "paths", g_strdupv((char **)paths),
                           (GDestroyNotify)g_strfreev);
    g_signal_connect_object(question, "response", G_CALLBACK(on_scale_answered), owner, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(question));
}

static void import(GtkWidget *page, const char *action, GVariant *parameter)
{
    gboolean marks = g_str_has_suffix(action, "marks");
    TwFileRequest request = {TW_CHOOSE_FILE, marks ? _("Import Marks") : _("Import Scores"), _("Tables"),
                             "csv tsv txt"};
    tw_choose_files(page, &request, marks ? start_importing_marks : ask_scale);
}

typedef enum { EXPORT_STANDING, EXPORT_HISTORY, EXPORT_MARKS } Export;

static gboolean export_table(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    Export what = GPOINTER_TO_INT(run->data);
    guint n_rows;
    if (what == EXPORT_MARKS ? !tw_study_export_marks(run->study, run->paths[0], &n_rows, error)
                             : !tw_study_export_scores(run->study, run->paths[0], TW_ANY_TASK,
                                                       what == EXPORT_HISTORY, &n_rows, error))
        return FALSE;
    run->outcome = g_strdup_printf(ngettext("%u row exported", "%u rows exported", n_rows), n_rows);
    return TRUE;
}

static void start_exporting(gpointer owner, const char *const *paths)
{
    static const TwChore chore = {N_("Saving…"), N_("This was not saved"), export_table};
    tw_chore_bar_start(TW_STUDY_PAGE(owner)->chores, &chore, owner, paths,
                       g_object_get_data(owner, "export"));
}

static void write_work(gpointer owner, const char *const *paths)
{
    TwStudyPage *self = owner;
    g_autoptr(GError) error = NULL;
    if (self->work && !tw_sheet_save(self->work, paths[0], &error))
        tw_workspace_show_error(self->workspace, _("This was not saved"), error);
}

static void choose_table(GtkWidget *page, const char *ending, TwFilesChosen chosen)
{
    g_autofree char *name = suggest_name(TW_STUDY_PAGE(page), ending);
    tw_choose_files(page, &(TwFileRequest){TW_CHOOSE_SAVE, _("Save as CSV"), _("Tables"), "csv", name},
                    chosen);
}

static void save_work(GtkWidget *page, const char *action, GVariant *parameter)
{
    choose_table(page, "raters.csv", write_work);
}

static void export(GtkWidget *page, const char *action, GVariant *parameter)
{
    static const char *const endings[] = {"scores.csv", "history.csv", "marks.csv"};
    Export what = g_str_has_suffix(action, "marks")     ? EXPORT_MARKS
                  : g_str_has_suffix(action, "history") ? EXPORT_HISTORY
                                                        : EXPORT_STANDING;
    g_object_set_data(G_OBJECT(page), "export", GINT_TO_POINTER(what));
    choose_table(page, endings[what], start_exporting);
}

static gboolean enter_phase(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    TwMasterList list;
    if (!tw_panel_enter_phase(run->study, GPOINTER_TO_INT(run->data), &list, run->warnings, progress, error))
        return FALSE;
    if (list.n_marks > 0)
        run->outcome = g_strdup_printf(_("Marks: %u. Events marked by two raters or more: %u."), list.n_marks,
                                       list.n_events);
    return TRUE;
}

static void step_phase(GtkWidget *page, const char *action, GVariant *parameter)
{
    static const TwChore chore = {N_("Grouping the marks…"), N_("The phase was not changed"), enter_phase};
    TwStudyPage *self = TW_STUDY_PAGE(page);
    int phase = (int)self->phase + (g_str_equal(action, "study.next-phase") ? 1 : -1);
    tw_chore_bar_start(self->chores, &chore, self, NULL,
                       GINT_TO_POINTER(CLAMP(phase, TW_PHASE_MARKING, TW_PHASE_TIE_BREAK)));
}

static gboolean find_recordings(TwChoreRun *run, const TwProgress *progress, GError **error)
{
    guint n_found;
    if (!tw_study_find_recordings(run->study, paths_of(run), &n_found, progress, error))
        return FALSE;
    run->outcome = g_strdup_printf(ngettext("%u recording found", "%u recordings found", n_found), n_found);
    return TRUE;
}

static void start_finding(gpointer owner, const char *const *paths)
{
    static const TwChore chore = {N_("Searching…"), N_("No recordings were found"), find_recordings};
    tw_chore_bar_start(TW_STUDY_PAGE(owner)->chores, &chore, owner, paths, NULL);
}

static void locate(GtkWidget *page, const char *action, GVariant *parameter)
{
    tw_choose_files(page, &(TwFileRequest){TW_CHOOSE_FOLDER, _("Find Recordings")}, start_finding);
}

static void join(GtkWidget *page, const char *action, GVariant *parameter)
{
    TwStudyPage *self = TW_STUDY_PAGE(page);
    tw_join_dialog_present(self->chores, (const char *const *)self->raters);
}

void tw_study_page_install_actions(GtkWidgetClass *widget_class)
{
    gtk_widget_class_install_action(widget_class, "study.join", NULL, join);
    gtk_widget_class_install_action(widget_class, "study.add-folder", NULL, add_folder);
    gtk_widget_class_install_action(widget_class, "study.add-files", NULL, add_files);
    gtk_widget_class_install_action(widget_class, "study.add-simulated", NULL, add_simulated);
    gtk_widget_class_install_action(widget_class, "study.save-pack", NULL, save_pack);
    gtk_widget_class_install_action(widget_class, "study.merge", NULL, merge);
    gtk_widget_class_install_action(widget_class, "study.import", NULL, import);
    gtk_widget_class_install_action(widget_class, "study.import-marks", NULL, import);
    gtk_widget_class_install_action(widget_class, "study.export", NULL, export);
    gtk_widget_class_install_action(widget_class, "study.export-history", NULL, export);
    gtk_widget_class_install_action(widget_class, "study.export-marks", NULL, export);
    gtk_widget_class_install_action(widget_class, "study.save-work", NULL, save_work);
    gtk_widget_class_install_action(widget_class, "study.next-phase", NULL, step_phase);
    gtk_widget_class_install_action(widget_class, "study.previous-phase", NULL, step_phase);
    gtk_widget_class_install_action(widget_class, "study.locate", NULL, locate);
}
