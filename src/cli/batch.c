#include "cli/batch.h"

#include "formats/csv-writer.h"
#include "formats/file.h"
#include "recording/folder.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

typedef struct {
    const char *path;
    char *name; /* the path as UTF-8 */
    gpointer result;
    GPtrArray *warnings;
    GError *error;
} Outcome;

typedef struct {
    const TwBatch *batch;
    Outcome *outcomes;
    guint count;
} Run;

static void analyse_file(const TwBatch *batch, Outcome *outcome, const TwProgress *progress)
{
    g_autoptr(TwRecording) recording = tw_recording_open(outcome->path, &outcome->error);
    if (!recording)
        return;
    tw_warn_all(outcome->warnings, tw_recording_warnings(recording));
    outcome->result = batch->analyse(recording, batch->data, outcome->warnings, progress, &outcome->error);
    if (outcome->error && !strstr(outcome->error->message, outcome->name))
        g_prefix_error(&outcome->error, "%s: ", outcome->name);
}

static gboolean analyse_one(gsize index, guint worker, gpointer data, GError **error)
{
    const Run *run = data;
    analyse_file(run->batch, &run->outcomes[index], NULL);
    return TRUE;
}

static gboolean write_csv(const Run *run, GError **error)
{
    g_autoptr(GString) csv = g_string_new(NULL);
    tw_csv_text(csv, "file");
    run->batch->add_headings(csv);
    tw_csv_header(csv, (const char *[]){"warnings", "error", NULL});
    for (guint i = 0; i < run->count; i++) {
        const Outcome *outcome = &run->outcomes[i];
        g_autoptr(GString) warnings = g_string_new(NULL);
        for (guint j = 0; j < outcome->warnings->len; j++)
            g_string_append_printf(warnings, "%s%s", j ? " " : "", (const char *)outcome->warnings->pdata[j]);
        tw_csv_text(csv, outcome->name);
        run->batch->add_cells(outcome->result, run->batch->data, csv);
        tw_csv_text(csv, warnings->str);
        tw_csv_text(csv, outcome->error ? outcome->error->message : "");
        tw_csv_end_row(csv);
    }
    return tw_file_write(run->batch->csv_path, csv->str, csv->len, error);
}

static gboolean tell_one(const Run *run, TwCall *call, GError **error)
{
    Outcome *outcome = run->outcomes;
    tw_warn_all(call->warnings, outcome->warnings);
    if (outcome->error) {
        g_propagate_error(error, g_steal_pointer(&outcome->error));
        return FALSE;
    }
    if (call->json)
        run->batch->add_json(outcome->result, run->batch->data, call->json);
    else
        run->batch->print(outcome->result, run->batch->data, FALSE);
    return !run->batch->csv_path || write_csv(run, error);
}

static void add_outcome(const Run *run, const Outcome *outcome, JsonBuilder *json)
{
    tw_json_begin_object(json, NULL);
    tw_json_add_string(json, "file", outcome->name);
    if (outcome->result)
        run->batch->add_json(outcome->result, run->batch->data, json);
    for (const char *const *key = run->batch->null_keys; !outcome->result && key && *key; key++)
        tw_json_add_string(json, *key, NULL);
    tw_json_add_strings(json, "warnings", outcome->warnings);
    tw_json_add_string(json, "error", outcome->error ? outcome->error->message : NULL);
    json_builder_end_object(json);
}

static gboolean tell_many(const Run *run, TwCall *call, GError **error)
{
    g_autoptr(GString) failures = g_string_new(NULL);
    if (call->json)
        tw_json_begin_array(call->json, "results");
    for (const Outcome *outcome = run->outcomes; outcome < run->outcomes + run->count; outcome++) {
        /* Each is new by its file's name, so tw_warn()'s search for repeats would only cost time. */
        for (guint j = 0; j < outcome->warnings->len; j++)
            g_ptr_array_add(call->warnings,
                            g_strconcat(outcome->name, ": ", outcome->warnings->pdata[j], NULL));
        if (outcome->error)
            g_string_append_printf(failures, "\n%s", outcome->error->message);
        if (call->json) {
            add_outcome(run, outcome, call->json);
        } else if (outcome->result) {
            g_print("%s: ", outcome->name);
            run->batch->print(outcome->result, run->batch->data, TRUE);
        }
    }
    if (call->json)
        json_builder_end_array(call->json);
    if (run->batch->csv_path && !write_csv(run, error))
        return FALSE;
    return !failures->len || tw_refuse(error, "%s%s", _("These files could not be analysed:"), failures->str);
}

gboolean tw_batch_is_many(const TwCall *call)
{
    return call->n_arguments > 1 ||
           (call->n_arguments == 1 && g_file_test(call->arguments[0], G_FILE_TEST_IS_DIR));
}

gboolean tw_batch_run(const TwBatch *batch, TwCall *call, GError **error)
{
    g_autoptr(GPtrArray) paths = tw_find_recordings(call->arguments, error);
    if (!paths)
        return FALSE;

    Run run = {batch, g_new0(Outcome, paths->len), paths->len};
    for (guint i = 0; i < run.count; i++)
        run.outcomes[i] =
            (Outcome){paths->pdata[i], g_filename_display_name(paths->pdata[i]), NULL, tw_warnings_new()};
    gboolean succeeded = TRUE;
    if (run.count == 1)
        analyse_file(batch, run.outcomes, call->progress);
    else
        succeeded = tw_parallel_for(run.count, analyse_one, &run, call->progress, error);
    gboolean listed = tw_batch_is_many(call) || (batch->always_listed && call->json);
    succeeded = succeeded && (listed ? tell_many : tell_one)(&run, call, error);

    for (guint i = 0; i < run.count; i++) {
        g_free(run.outcomes[i].name);
        g_clear_pointer(&run.outcomes[i].result, batch->free_result);
        g_ptr_array_unref(run.outcomes[i].warnings);
        g_clear_error(&run.outcomes[i].error);
    }
    g_free(run.outcomes);
    return succeeded;
}
