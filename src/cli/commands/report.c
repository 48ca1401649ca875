#include "analysis/report/report-json.h"
#include "analysis/report/text.h"
#include "analysis/segments/epoch.h"
#include "cli/batch.h"
#include "cli/follow.h"
#include "formats/csv-writer.h"
#include "formats/file.h"
#include "render/report-page.h"
#include "runtime/warnings.h"

#include <math.h>
#include <stdio.h>

static double age_years = NAN, idle_s = 30;
static char *language_code, *criteria_path, *grades_path, *pdf_path, *csv_path;
static gboolean follow, print_criteria;

static const GOptionEntry options[] = {
    {"age", 0, 0, G_OPTION_ARG_DOUBLE, &age_years, N_("The person's age in years"), "YEARS"},
    {"language", 0, 0, G_OPTION_ARG_STRING, &language_code, N_("The language of the report"), "en|ja|ko"},
    {"criteria", 0, 0, G_OPTION_ARG_FILENAME, &criteria_path, N_("Grade by this criteria file"), "FILE"},
    {"print-criteria", 0, 0, G_OPTION_ARG_NONE, &print_criteria,
     N_("Print the built-in criteria file, for editing")},
    {"grades", 0, 0, G_OPTION_ARG_FILENAME, &grades_path, N_("Write the report from a reader's own grades"),
     "FILE.json"},
    {"pdf", 0, 0, G_OPTION_ARG_FILENAME, &pdf_path, N_("Save the report as one page"), "OUT.pdf"},
    {"csv", 0, 0, G_OPTION_ARG_FILENAME, &csv_path, N_("Write one row for each recording"), "OUT"},
    {"follow", 0, 0, G_OPTION_ARG_NONE, &follow, N_("Report again whenever the recording grows")},
    {"idle", 0, 0, G_OPTION_ARG_DOUBLE, &idle_s,
     N_("Stop following after this long without growth (30; 0 for never)"), "S"},
    {NULL},
};

typedef struct {
    TwCall *call;
    TwCriteria *criteria;
    TwLanguage language;
} Task;

static gpointer analyse(TwRecording *recording, gpointer data, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    const Task *task = data;
    g_autoptr(TwReport) report = tw_report_new(recording, task->criteria, NULL, progress, error);
    if (!report || (pdf_path && !tw_report_save_page(report, recording, task->language, pdf_path, error)))
        return NULL;
    tw_report_warn(report, warnings);
    return g_steal_pointer(&report);
}

static void add_json(gconstpointer report, gpointer data, JsonBuilder *json)
{
    tw_report_write(report, ((const Task *)data)->language, json);
}

static void print_padded(const char *text, int columns)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        columns -= g_unichar_iswide(g_utf8_get_char(at)) ? 2 : 1;
    g_print("%s%*s", text, MAX(columns, 1), "");
}

static void print(gconstpointer result, gpointer data, gboolean brief)
{
    const TwReport *report = result;
    TwLanguage language = ((const Task *)data)->language;
    g_autofree char *text = brief ? g_strdelimit(tw_report_text(report, language), "\n", ' ')
                                  : tw_report_full_text(report, language);
    g_print(brief ? "%s\n" : "%s\n\n", text);
    for (TwItem item = 0; !brief && item < TW_N_ITEMS; item++) {
        g_autofree char *grade = tw_item_grade_text(&report->grades, item, report->criteria, language);
        g_autofree char *value = tw_item_value_text(&report->grades, item, language);
        g_print("%2u  ", item + 1);
        print_padded(tw_phrase(language, tw_item_info(item)->title), 26);
        print_padded(grade, *value ? 18 : 0);
        g_print("%s\n", value);
    }
}

static void add_heading(GString *csv, TwItem item, const char *ending)
{
    g_autofree char *name = g_strdelimit(g_strconcat(tw_item_info(item)->name, ending, NULL), "-", '_');
    tw_csv_text(csv, name);
}

static void add_headings(GString *csv)
{
    tw_csv_text(csv, "grade");
    tw_csv_text(csv, "total_weight");
    tw_csv_text(csv, "segments");
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        TwItemKind kind = tw_item_info(item)->kind;
        add_heading(csv, item, "");
        if (kind != TW_KIND_ELECTRODES)
            add_heading(csv, item, "_score");
        if (kind == TW_KIND_ASYMMETRY)
            add_heading(csv, item, "_side");
    }
    tw_csv_text(csv, "text");
}

static void add_cells(gconstpointer result, gpointer data, GString *csv)
{
    static const char *const sides[] = {"left", "right", ""};
    static const TwItemGrade blank = {TW_NOT_ASSESSED, .value = NAN, .side = TW_MIDLINE};
    const TwReport *report = result;
    tw_csv_text(csv,
                report && report->verdict.grade != TW_NO_GRADE ? tw_grade_name(report->verdict.grade) : "");
    tw_csv_number(csv, report ? report->verdict.total_weight : NAN);
    tw_csv_number(csv, report ? (double)report->starts_s->len : NAN);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        const TwItemGrade *grade = report ? &report->grades.items[item] : &blank;
        if (tw_item_info(item)->kind == TW_KIND_ELECTRODES) {
            g_autofree char *names = tw_electrodes_join(grade->electrodes, " ");
            tw_csv_text(csv, names);
            continue;
        }
        tw_csv_number(csv, grade->value);
        tw_csv_number(csv, grade->status == TW_ASSESSED ? (double)grade->score : NAN);
        if (tw_item_info(item)->kind == TW_KIND_ASYMMETRY)
            tw_csv_text(csv, sides[grade->side]);
    }
    g_autofree char *text = report ? tw_report_text(report, ((const Task *)data)->language) : g_strdup("");
    tw_csv_text(csv, g_strdelimit(text, "\n", ' '));
}

static gboolean report_grades(Task *task, GError **error)
{
    g_autoptr(JsonObject) object = tw_json_load(grades_path, error);
    TwGrades grades;
    if (!object)
        return FALSE;
    if (!tw_grades_read(object, task->criteria, &grades, error)) {
        g_prefix_error(error, "%s: ", grades_path);
        return FALSE;
    }
    g_autoptr(TwReport) report = tw_report_new_from_grades(&grades, task->criteria);
    if (pdf_path && !tw_report_save_page(report, NULL, task->language, pdf_path, error))
        return FALSE;
    tw_report_warn(report, task->call->warnings);
    if (task->call->json)
        add_json(report, task, task->call->json);
    else
        print(report, task, FALSE);
    return TRUE;
}

/* With --json, each report is an object on a line of its own. */
static gboolean report_growth(TwRecording *recording, gpointer data, GError **error)
{
    const Task *task = data;
    g_ptr_array_set_size(task->call->warnings, 0);
    tw_warn_all(task->call->warnings, tw_recording_warnings(recording));
    g_autoptr(TwReport) report = analyse(recording, data, task->call->warnings, NULL, error);
    if (!report)
        return FALSE;
    if (task->call->json) {
        g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
        tw_json_add_number(json, "duration_s", tw_recording_duration_s(recording));
        add_json(report, data, json);
        tw_json_add_strings(json, "warnings", task->call->warnings);
        g_autofree char *line = tw_json_to_text(json_builder_end_object(json), FALSE);
        puts(line);
    } else {
        g_print("%.0f s: ", tw_recording_duration_s(recording));
        print(report, data, TRUE);
    }
    fflush(stdout);
    return TRUE;
}

static gboolean check_usage(const TwCall *call, GError **error)
{
    if ((call->n_arguments > 0) == (grades_path != NULL))
        return tw_bad_usage(error, _("Give either recordings or --grades."));
    if (age_years < 0 || age_years > TW_OLDEST_YEARS)
        return tw_bad_usage(error, _("%s needs a number from %d to %d."), "--age", 0, TW_OLDEST_YEARS);
    if (idle_s < 0)
        return tw_bad_usage(error, _("%s cannot be negative."), "--idle");
    if ((follow && grades_path) || ((follow || pdf_path) && tw_batch_is_many(call)))
        return tw_bad_usage(error, _("%s takes one recording."), follow ? "--follow" : "--pdf");
    if (csv_path && (follow || grades_path))
        return tw_bad_usage(error, _("%s does not go with %s."), "--csv", follow ? "--follow" : "--grades");
    return TRUE;
}

static gboolean run(TwCall *call, GError **error)
{
    if (print_criteria) {
        g_autoptr(GBytes) text = tw_criteria_builtin_text();
        if (call->json)
            tw_json_add_string(call->json, "criteria", g_bytes_get_data(text, NULL));
        else
            fputs(g_bytes_get_data(text, NULL), stdout);
        return TRUE;
    }
    Task task = {call, NULL, tw_language_default()};
    if (!check_usage(call, error))
        return FALSE;
    if (language_code && !tw_language_from_code(language_code, &task.language))
        return tw_bad_usage(error, _("The report is written in en, ja or ko."));
    if (!tw_language_is_available(task.language))
        return tw_refuse(error, _("The translation into “%s” is not installed."),
                         tw_language_code(task.language));
    g_autoptr(TwCriteria) criteria = task.criteria = tw_criteria_load(criteria_path, age_years, error);
    if (!criteria)
        return FALSE;

    TwBatch batch = {
        analyse, (GDestroyNotify)tw_report_free, add_json, print, add_headings, add_cells, csv_path, &task};
    gboolean reported = grades_path ? report_grades(&task, error)
                        : follow    ? tw_follow(call->arguments[0], idle_s, report_growth, &task, error)
                                    : tw_batch_run(&batch, call, error);
    if (follow)
        call->json = NULL;
    /* The measured values have been given, but a script must not take the run for a graded one. */
    return reported &&
           (!criteria->total.broken || tw_refuse(error, "%s", (const char *)criteria->problems->pdata[0]));
}

const TwCommand tw_command_report = {
    "report", "[FILE|FOLDER…]", N_("Write the report on the awake background"), 0, G_MAXUINT, options, run,
};
