/* The command "export", with libedflib as the independent reader. */
#include "formats/table.h"
#include "recording/edf-writer.h"
#include "support/support.h"

#include <cairo.h>
#include <edflib.h>
#include <math.h>

#define RATE_HZ 100
#define LENGTH_S 25
#define GAP_START_S 12
#define GAP_END_S 15
#define PATIENT "H-4471 F 02-MAY-1951 Maria_Rossi"

static double wave_uv(TwElectrode electrode, int sample)
{
    return (electrode + 1) * 3 * sin(sample * 0.3);
}

static void name_patient(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    for (gsize i = 0; PATIENT[i]; i++)
        bytes[8 + i] = PATIENT[i];
    g_assert_true(g_file_set_contents(path, bytes, (gssize)length, NULL));
}

static char *write_source(void)
{
    const gsize count = (gsize)RATE_HZ * LENGTH_S;
    const char *labels[TW_N_SCALP];
    g_autofree float *samples = g_new(float, count *TW_N_SCALP);
    for (TwElectrode e = 0; e < TW_N_SCALP; e++) {
        labels[e] = tw_electrode_name(e);
        for (int i = 0; i < (int)count; i++)
            samples[e * count + i] =
                i >= GAP_START_S * RATE_HZ && i < GAP_END_S * RATE_HZ ? NAN : (float)wave_uv(e, i);
    }
    g_autoptr(GArray) notes = tw_annotations_new();
    tw_annotations_add(notes, 17.5, 2, "Eyes open");
    g_autoptr(TwRecording) recording = tw_recording_new(labels, TW_N_SCALP, RATE_HZ, samples, count, notes);
    char *path = tw_test_scratch("запись 脳波.edf");
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    name_patient(path);
    return path;
}

static struct edf_hdr_struct *open_strictly(const char *path)
{
    struct edf_hdr_struct *header = g_new0(struct edf_hdr_struct, 1);
    g_assert_cmpint(edfopen_file_readonly(path, header, EDFLIB_READ_ALL_ANNOTATIONS), ==, 0);
    return header;
}

static double onset_of(const struct edf_hdr_struct *header, const char *text)
{
    struct edf_annotation_struct note;
    for (int i = 0; i < header->annotations_in_file; i++)
        if (edf_get_annotation(header->handle, i, &note) == 0 && g_str_equal(note.annotation, text))
            return (double)note.onset / EDFLIB_TIME_DIMENSION;
    return -1;
}

static void test_excerpt_across_gap(gconstpointer name)
{
    g_autofree char *source = write_source(), *out = tw_test_scratch(name);
    g_autoptr(JsonObject) told = tw_test_cli_json("export", source, out, "--start", "10", "--duration", "10",
                                                  "--montage", "longitudinal", NULL);
    g_assert_cmpfloat(json_object_get_double_member(told, "duration_s"), ==, 10);

    g_autofree struct edf_hdr_struct *header = open_strictly(out);
    g_assert_cmpint(header->filetype, ==,
                    g_str_has_suffix(name, ".bdf") ? EDFLIB_FILETYPE_BDFPLUS : EDFLIB_FILETYPE_EDFPLUS);
    g_assert_cmpint(header->edfsignals, ==, 18);
    tw_assert_contains(header->signalparam[0].label, "Fp1-F7");
    tw_assert_contains(header->patient_name, "Rossi");
    g_assert_cmpfloat(onset_of(header, "Recording gap"), ==, GAP_START_S - 10);
    g_assert_cmpfloat(onset_of(header, "Eyes open"), ==, 7.5);
    double values[10 * RATE_HZ];
    g_assert_cmpint(edfread_physical_samples(header->handle, 0, G_N_ELEMENTS(values), values), ==,
                    G_N_ELEMENTS(values));
    for (int i = 10 * RATE_HZ; i < 20 * RATE_HZ; i++) {
        gboolean in_gap = i >= GAP_START_S * RATE_HZ && i < GAP_END_S * RATE_HZ;
        g_assert_cmpfloat_with_epsilon(values[i - 10 * RATE_HZ],
                                       in_gap ? 0 : wave_uv(TW_FP1, i) - wave_uv(TW_F7, i), 0.1);
    }
    edfclose_file(header->handle);

    g_autoptr(TwRecording) restored = tw_recording_open(out, NULL);
    guint n_gaps = 0;
    const TwSpan *gaps = tw_recording_gaps(restored, &n_gaps);
    g_assert_cmpuint(n_gaps, ==, 1);
    g_assert_cmpfloat(gaps[0].start_s, ==, GAP_START_S - 10);
    g_assert_cmpfloat(gaps[0].end_s, ==, GAP_END_S - 10);
}

static void test_anonymize(void)
{
    g_autofree char *source = write_source(), *out = tw_test_scratch("anonymous.edf"), *err = NULL,
                    *bytes = NULL;
    g_assert_cmpint(tw_test_cli(NULL, &err, "export", source, out, "--anonymize", NULL), ==, 0);
    tw_assert_contains(err, "free text");
    g_autofree struct edf_hdr_struct *header = open_strictly(out);
    g_assert_cmpint(header->startdate_year, ==, 1985);
    g_assert_cmpfloat(onset_of(header, "Eyes open"), ==, 17.5);
    edfclose_file(header->handle);
    gsize length = 0;
    g_assert_true(g_file_get_contents(out, &bytes, &length, NULL));
    for (const char *const *secret = (const char *[]){"4471", "1951", "Rossi", NULL}; *secret; secret++)
        g_assert_null(memmem(bytes, length, *secret, strlen(*secret)));
}

static void test_marks_travel(void)
{
    g_autofree char *source = write_source(), *out = tw_test_scratch("marked.edf");
    g_autofree char *marks = tw_test_source("fixtures/v1/marks.csv"), *err = NULL;
    g_autofree char *of_others = tw_test_write("others.csv", "file,time_s\na.edf,1\nb.edf,2\n");
    g_assert_cmpint(tw_test_cli(NULL, &err, "export", source, out, "--marks", of_others, NULL), ==, 1);
    tw_assert_contains(err, "several files");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "export", source, out, "--marks", marks, NULL), ==, 0);
    g_autofree struct edf_hdr_struct *header = open_strictly(out);
    g_assert_cmpfloat(onset_of(header, "Sharp wave, left [score 4]@@F7-T3"), ==, 3.25);
    g_assert_cmpfloat(onset_of(header, "Eyes open"), ==, 17.5);
    edfclose_file(header->handle);
}

static void test_table(void)
{
    g_autofree char *source = write_source(), *out = tw_test_scratch("signals.csv");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "export", source, out, "--start", "11", "--duration", "2", NULL),
                    ==, 0);
    g_autoptr(TwTable) table = tw_table_load(out, NULL, NULL);
    int column = tw_table_find(table, "O2");
    double time_s = 0, value = 0;
    g_assert_cmpuint(tw_table_rows(table), ==, (guint64)2 * RATE_HZ);
    g_assert_true(tw_table_number(table, 5, tw_table_find(table, "time_s"), &time_s, NULL));
    g_assert_true(tw_table_number(table, 5, column, &value, NULL));
    g_assert_cmpfloat(time_s, ==, 11.05);
    g_assert_cmpfloat_with_epsilon(value, wave_uv(TW_O2, 1105), 0.05);
    g_assert_true(tw_table_is_missing(table, RATE_HZ, column));
}

static void test_figures(void)
{
    g_autofree char *source = write_source(), *pdf = tw_test_scratch("pages.pdf"),
                    *png = tw_test_scratch("page.png");
    g_autofree char *svg = tw_test_scratch("page.svg"), *text = NULL;
    g_autoptr(JsonObject) told =
        tw_test_cli_json("export", source, pdf, "--duration", "25", "--page-length", "10", NULL);
    g_assert_cmpint(json_object_get_int_member(told, "pages"), ==, 3);
    g_assert_cmpint(tw_test_cli(NULL, NULL, "export", source, svg, NULL), ==, 0);
    g_assert_true(g_file_get_contents(svg, &text, NULL, NULL));
    tw_assert_contains(text, "</svg>");

    g_assert_cmpint(tw_test_cli(NULL, NULL, "export", source, png, NULL), ==, 0);
    cairo_surface_t *image = cairo_image_surface_create_from_png(png);
    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
    int width = cairo_image_surface_get_width(image), lines = 0, above = 255;
    for (int y = 0; y < cairo_image_surface_get_height(image); y++) {
        int green = (int)(pixels[y * width + width * 45 / 100] >> 8 & 0xff);
        lines += green < 170 && above >= 170;
        above = green;
    }
    g_assert_cmpint(lines, >=, 18);
    cairo_surface_destroy(image);
}

static void test_refusals(void)
{
    static const struct {
        const char *name, *option, *value, *cause;
        int status;
    } cases[] = {{"out.txt", "--start", "0", "must end in", 2},
                 {"out.edf", "--start", "99", "ends at 25 s", 1},
                 {"out.edf", "--duration", "0", "duration", 2},
                 {"out.edf", "--montage", "nonesuch", "hatband", 2},
                 {"out.png", "--highpass", "80", "below the low-pass", 2},
                 {"no-folder/out.edf", "--start", "0", "out.edf", 1}};
    g_autofree char *source = write_source(), *overwriting = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *out = tw_test_scratch(cases[i].name), *err = NULL;
        g_assert_cmpint(tw_test_cli(NULL, &err, "export", source, out, cases[i].option, cases[i].value, NULL),
                        ==, cases[i].status);
        tw_assert_contains(err, cases[i].cause);
        g_assert_false(g_file_test(out, G_FILE_TEST_EXISTS));
    }
    g_assert_cmpint(tw_test_cli(NULL, &overwriting, "export", source, source, "--anonymize", NULL), ==, 1);
    tw_assert_contains(overwriting, "never overwritten");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_data_func("/export/edf", "excerpt.edf", test_excerpt_across_gap);
    g_test_add_data_func("/export/bdf", "excerpt.bdf", test_excerpt_across_gap);
    g_test_add_func("/export/anonymize", test_anonymize);
    g_test_add_func("/export/marks", test_marks_travel);
    g_test_add_func("/export/table", test_table);
    g_test_add_func("/export/figures", test_figures);
    g_test_add_func("/export/refusals", test_refusals);
    return g_test_run();
}
