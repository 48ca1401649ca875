/* libFuzzer's entry to each parser, chosen by $FUZZ_PARSER. What parses is also used, since a file that is
 * let in must be safe to work with. The script beside it runs it. */
#include "analysis/ied/event-table.h"
#include "analysis/ied/model.h"
#include "analysis/ied/waveforms.h"
#include "analysis/organization/function.h"
#include "analysis/report/criteria.h"
#include "analysis/screening/model.h"
#include "formats/model-file.h"
#include "montage/montage.h"
#include "montage/stretch.h"
#include "recording/edf-notes.h"
#include "recording/edf-writer.h"
#include "runtime/runtime.h"
#include "simulate/scene-json.h"
#include "simulate/simulate.h"
#include "studies.h"
#include "study/exchange/mark-table.h"
#include "study/scores/scores-table.h"

#include <math.h>
#include <stdio.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static void (*parse)(GBytes *input);
static char *input_path, *output_path;

static const char *as_file(GBytes *input)
{
    gsize size;
    const char *data = g_bytes_get_data(input, &size);
    g_assert_true(
        g_file_set_contents_full(input_path, size ? data : "", size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return input_path;
}

static void read_a_page(TwRecording *recording, const char *montage, double start_s)
{
    g_autoptr(GPtrArray) lines = tw_montage_resolve(tw_montage_find(montage), recording, NULL);
    double fastest_hz = 100;
    for (guint s = 0; s < tw_recording_n_signals(recording); s++)
        fastest_hz = fmax(fastest_hz, tw_recording_signal(recording, s)->rate_hz);
    TwFilterSettings filters = {fastest_hz / 20, 70, 0};
    tw_stretch_free(tw_stretch_read(recording, lines, start_s, 200 / fastest_hz, &filters, NULL));
}

static void fuzz_edf(GBytes *input)
{
    g_autoptr(TwRecording) recording = tw_recording_open(as_file(input), NULL);
    if (!recording)
        return;
    g_autoptr(GArray) annotations G_GNUC_UNUSED = tw_recording_annotations(recording, NULL, NULL, NULL);
    g_free(tw_recording_digest(recording, NULL));
    read_a_page(recording, TW_MONTAGE_AS_RECORDED, 0);
    read_a_page(recording, "average", tw_recording_duration_s(recording) - 0.1);
    if (g_bytes_hash(input) % 8 == 0 &&
        tw_edf_write(recording, output_path, &(TwEdfOptions){.duration_s = 2}, NULL, NULL, NULL)) {
        g_autoptr(TwRecording) copy = tw_recording_open(output_path, NULL);
        g_assert_nonnull(copy);
    }
}

static void fuzz_annotations(GBytes *input)
{
    gsize size;
    const char *data = g_bytes_get_data(input, &size);
    g_autoptr(GArray) annotations = tw_annotations_new();
    tw_edf_notes_parse(data, size, size ? fmax(tw_edf_notes_stamp(data, size), 0) : 0, annotations);
    for (guint i = 0; i < annotations->len; i++) {
        const TwAnnotation *annotation = &g_array_index(annotations, TwAnnotation, i);
        g_assert_true(g_utf8_validate(annotation->text, -1, NULL) && isfinite(annotation->onset_s));
        tw_mark_free(tw_mark_from_annotation(annotation));
    }
}

static void fuzz_table(GBytes *input)
{
    g_autoptr(TwScores) scores G_GNUC_UNUSED = tw_scores_parse(input, "t.csv", NULL, NULL, NULL);
    g_autoptr(TwLabels) labels G_GNUC_UNUSED = tw_labels_parse(input, "t.csv", NULL, NULL);
    g_autoptr(GArray) events G_GNUC_UNUSED = tw_ied_rows_load(as_file(input), NULL);
    g_autoptr(GPtrArray) marks G_GNUC_UNUSED = tw_mark_table_load(input_path, "a.edf", NULL, NULL);
    g_autoptr(GArray) waveforms G_GNUC_UNUSED = tw_ied_waveforms_parse(input, "t.csv", NULL);
}

static void fuzz_criteria(GBytes *input)
{
    tw_criteria_unref(tw_criteria_parse(input, "criteria.ini", 40));
}

static void fuzz_json(GBytes *input)
{
    g_autoptr(GPtrArray) montages G_GNUC_UNUSED = tw_montages_parse(input, "montages.json", NULL);
    TwSimScene scene;
    g_autoptr(TwRecording) recording =
        tw_sim_scene_load(as_file(input), &scene, NULL) ? tw_simulate(&scene, NULL) : NULL;
    if (recording)
        read_a_page(recording, TW_MONTAGE_DEFAULT, 0);
}

/* With a fresh checksum, or no changed file would reach the checks behind that one. */
static void fuzz_model(GBytes *input)
{
    gsize size;
    const char *text = g_bytes_get_data(input, &size);
    const char *old_seal = size ? g_strrstr_len(text, size, ",\"sha256\"") : NULL;
    g_autoptr(GBytes) sealed = old_seal ? tw_model_file_seal(text, old_seal - text) : g_bytes_ref(input);

    TwOrganizationFunction function;
    tw_organization_function_parse(sealed, "model", &function, NULL);
    g_autoptr(TwIedModel) model = tw_ied_model_parse(sealed, "model", NULL);
    if (model) {
        static const TwIedEvent event;
        g_assert_true(isfinite(tw_ied_score(model, &event).score));
        g_free(tw_ied_model_describe(model));
    }
    g_autoptr(TwScreenModel) screening = tw_screen_model_parse(sealed, "model", NULL);
    for (guint i = 0; screening && i < screening->n_levels; i++) {
        const TwMethod *method = tw_method(screening->recipe.method);
        g_autofree float *row = g_new0(float, method->width(&screening->recipe));
        method->probability(screening->levels[i].fitted, row, 40, NULL);
    }
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    static const struct {
        const char *name;
        void (*parse)(GBytes *input);
    } parsers[] = {{"edf", fuzz_edf},     {"annotations", fuzz_annotations},
                   {"table", fuzz_table}, {"criteria", fuzz_criteria},
                   {"json", fuzz_json},   {"model", fuzz_model},
                   {"pack", fuzz_pack},   {"study", fuzz_study}};
    for (guint i = 0; i < G_N_ELEMENTS(parsers); i++) {
        if (g_strcmp0(g_getenv("FUZZ_PARSER"), parsers[i].name) == 0)
            parse = parsers[i].parse;
    }
    g_assert_nonnull(parse);
    tw_runtime_init();
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    input_path = g_build_filename(g_get_tmp_dir(), "input.csv", NULL);
    output_path = g_build_filename(g_get_tmp_dir(), "output", NULL);
    return 0;
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new_static(data, size);
    parse(input);
    return 0;
}
