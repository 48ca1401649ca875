#include "cli/command.h"
#include "render/panel-figures.h"
#include "study/panel/protocol.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>

static gboolean with_cases;

static const GOptionEntry options[] = {
    {"cases", 0, 0, G_OPTION_ARG_NONE, &with_cases, N_("List every case too"), NULL},
    G_OPTION_ENTRY_NULL,
};

static void add_tally(JsonBuilder *json, const char *key, TwTally tally)
{
    tw_json_begin_object(json, key);
    tw_json_add_int(json, "done", tally.done);
    tw_json_add_int(json, "of", tally.of);
    json_builder_end_object(json);
}

static void add_study(JsonBuilder *json, TwStudy *study, const GPtrArray *works)
{
    tw_json_add_string(json, "purpose", tw_purpose_id(tw_study_purpose(study)));
    tw_json_add_int(json, "phase", tw_panel_phase(study));
    tw_json_begin_object(json, "counts");
    for (TwTask task = 0; task < TW_N_TASKS; task++)
        tw_json_add_int(json, tw_task_id(task), tw_study_count_cases(study, task));
    json_builder_end_object(json);
    tw_json_begin_array(json, "raters");
    for (guint i = 0; i < works->len; i++) {
        const TwRaterWork *work = works->pdata[i];
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "rater", work->name);
        tw_json_add_bool(json, "expert", work->expert);
        add_tally(json, "organization", work->organization);
        add_tally(json, "marking", work->marking);
        add_tally(json, "ied", work->scoring);
        add_tally(json, "tie_breaks", work->tie_breaks);
        tw_json_add_int(json, "marks", work->n_marks);
        tw_json_add_int(json, "other", work->n_other);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void print_sheet(const TwSheet *sheet)
{
    g_autofree char *text = tw_sheet_to_text(sheet);
    g_print("\n%s", text);
}

static void print_study(TwStudy *study, const GPtrArray *works)
{
    for (TwTask task = 0; task < TW_N_TASKS; task++)
        if (tw_study_count_cases(study, task) > 0)
            g_print("%s: %u\n", tw_task_id(task), tw_study_count_cases(study, task));
    if (tw_panel_has_phases(study)) {
        g_print(_("Phase %d of 3: %s"), tw_panel_phase(study), tw_phase_title(tw_panel_phase(study)));
        g_print("\n");
    }
    g_autoptr(TwSheet) sheet = tw_work_sheet(works);
    if (works->len > 0)
        print_sheet(sheet);
    else
        g_print("%s\n", _("Nobody has scored yet."));
}

static void add_case(JsonBuilder *json, const TwCase *eeg_case, const char *file)
{
    tw_json_begin_object(json, NULL);
    tw_json_add_string(json, "item", eeg_case->item ? eeg_case->item : eeg_case->id);
    tw_json_add_string(json, "task", tw_task_id(eeg_case->task));
    tw_json_add_bool(json, "simulated", eeg_case->recipe != NULL);
    tw_json_add_bool(json, "listed", eeg_case->in_panel);
    tw_json_add_string(json, "file", file);
    tw_json_add_number(json, "time_s", eeg_case->time_s);
    tw_json_add_number(json, "duration_s", eeg_case->duration_s);
    tw_json_add_string(json, "channel", eeg_case->channel);
    tw_json_add_number(json, "engine", eeg_case->engine_score);
    tw_json_add_number(json, "label", eeg_case->label);
    json_builder_end_object(json);
}

static gboolean list_cases(TwCall *call, TwStudy *study, GError **error)
{
    g_autoptr(GPtrArray) cases = tw_study_list_cases(study, TW_ANY_TASK, error);
    if (!cases)
        return FALSE;
    g_autoptr(TwSheet) sheet = tw_sheet_new(_("Cases"), "item", "task", "file", "time_s", "channel", NULL);
    if (call->json)
        tw_json_begin_array(call->json, "cases");
    for (guint i = 0; i < cases->len; i++) {
        const TwCase *eeg_case = cases->pdata[i];
        g_autoptr(TwKnownRecording) known =
            eeg_case->recording ? tw_study_get_recording(study, eeg_case->recording, NULL) : NULL;
        if (call->json) {
            add_case(call->json, eeg_case, known ? known->path : NULL);
            continue;
        }
        tw_sheet_text(sheet, eeg_case->item ? eeg_case->item : eeg_case->id);
        tw_sheet_text(sheet, tw_task_id(eeg_case->task));
        tw_sheet_text(sheet, known && known->name ? known->name : "");
        tw_sheet_number(sheet, eeg_case->time_s, 3);
        tw_sheet_text(sheet, eeg_case->channel ? eeg_case->channel : "");
    }
    if (call->json)
        json_builder_end_array(call->json);
    else
        print_sheet(sheet);
    return TRUE;
}

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    g_autoptr(GPtrArray) works = study ? tw_panel_work(study, error) : NULL;
    if (!works)
        return FALSE;
    if (call->json)
        add_study(call->json, study, works);
    else
        print_study(study, works);
    return !with_cases || list_cases(call, study, error);
}

const TwCommand tw_command_study_list = {
    "study list", "STUDY", N_("Show what a study or pack holds, and who has done what"), 1, 1, options, run,
};
