#include "app/review/review-private.h"
#include "app/shell/settings.h"
#include "gui/driver.h"
#include "recording/edf-writer.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#define RATE_HZ 256
#define LENGTH_S 130
#define SPIKE_S 5.5
#define GAP_START_S 22
#define GAP_END_S 26

/* Flat but for one sample of -300 uV at C3, and a 10 Hz wave of 40 uV from peak to peak at O2. */
static char *write_recording(const char *name)
{
    const gsize count = (gsize)RATE_HZ * LENGTH_S;
    const char *labels[TW_N_SCALP];
    g_autofree float *samples = g_new0(float, count *TW_N_SCALP);
    for (gsize i = 0; i < count; i++)
        samples[TW_O2 * count + i] = (float)(20 * sin(2 * G_PI * 10 * (double)i / RATE_HZ));
    samples[TW_C3 * count + (gsize)(SPIKE_S * RATE_HZ)] = -300;
    for (TwElectrode e = 0; e < TW_N_SCALP; e++) {
        labels[e] = tw_electrode_name(e);
        for (int i = GAP_START_S * RATE_HZ; i < GAP_END_S * RATE_HZ; i++)
            samples[e * count + i] = NAN;
    }
    g_autoptr(TwRecording) recording = tw_recording_new(labels, TW_N_SCALP, RATE_HZ, samples, count, NULL);
    char *path = tw_test_scratch(name);
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    return path;
}

static char *start_afresh(void)
{
    char *path = write_recording("plain.edf");
    gui_reset();
    gui_start(path);
    return path;
}

static TwReviewView *review(void)
{
    return TW_REVIEW_VIEW(gui_find_type(TW_TYPE_REVIEW_VIEW));
}

static GtkWidget *traces(void)
{
    return GTK_WIDGET(review()->traces);
}

static const TwPage *page(void)
{
    return tw_trace_view_get_page(review()->traces);
}

static double baseline(const char *name)
{
    int line = tw_page_find_line(page(), name);
    g_assert_cmpint(line, >=, 0);
    return page()->lines[line].baseline;
}

static void press(const char *key, int times)
{
    for (int i = 0; i < times; i++)
        gui_key(key);
}

/* How many rows of the painted widget hold ink near a time, between two heights. */
static int inked_rows(double time_s, double top, double bottom)
{
    gui_paint();
    int width = gtk_widget_get_width(traces()), height = gtk_widget_get_height(traces());
    g_autoptr(GdkPaintable) picture = gtk_widget_paintable_new(traces());
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gdk_paintable_snapshot(picture, snapshot, width, height);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(image);
    gsk_render_node_draw(node, cr);
    cairo_destroy(cr);
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
    int x = (int)tw_page_x(page(), time_s), count = 0;
    for (int y = (int)top; y < (int)bottom; y++) {
        guint32 darkest = 255;
        for (int near = x - 2; near <= x + 2; near++)
            darkest = MIN(darkest, (pixels[y * width + near] >> 8) & 0xff);
        count += darkest < 170;
    }
    cairo_surface_destroy(image);
    return count;
}

static int ink_above(const char *line, double time_s)
{
    return inked_rows(time_s, baseline(line) - 22, baseline(line) - 2);
}

static int ink_below(const char *line, double time_s)
{
    return inked_rows(time_s, baseline(line) + 3, baseline(line) + 23);
}

static void test_montages_and_paging(void)
{
    g_autofree char *path = start_afresh();
    gui_wait_until(gtk_widget_has_css_class(GTK_WIDGET(gui_window()), "maximized"));
    g_assert_cmpstr(page()->lines[0].derivation->name, ==, "Fp1-F7");
    press("Page_Down", 3);
    gui_key("Right");
    g_assert_cmpfloat(page()->start_s, ==, 31);
    for (guint i = 1; i <= tw_montages_builtin()->len; i++) {
        const TwMontage *montage = tw_montages_builtin()->pdata[i % tw_montages_builtin()->len];
        if (g_str_equal(montage->id, "ear")) /* the recording has none */
            continue;
        gui_key("m");
        g_assert_nonnull(gui_find_text(montage->title));
        g_assert_cmpfloat(page()->start_s, ==, 31);
    }
    gui_key("<Shift>m");
    g_assert_cmpstr(page()->lines[0].derivation->name, ==, "Fp1");
    gui_key("End");
    g_assert_cmpfloat(page()->start_s, ==, LENGTH_S - 10);
    gui_key("<Control>g");
    gui_type("1:05");
    gui_screenshot("review-go-to");
    gui_key("Return");
    g_assert_cmpfloat(page()->start_s, ==, 65);

    gui_key("Down");
    gui_click_at(traces(), 40, baseline("O2"));
    press("Up", 2);
    gui_quit();
    gui_start(path);
    g_assert_cmpfloat(page()->start_s, ==, 65);
    g_assert_cmpfloat(page()->lines[tw_page_find_line(page(), "O1")].uv_per_mm, ==, 10);
    g_assert_cmpfloat(page()->lines[tw_page_find_line(page(), "O2")].uv_per_mm, ==, 5);

    g_settings_set_double(tw_settings("review"), "pages-per-second", 20);
    gui_key("space");
    gui_wait_until(!review()->paging_source);
    g_assert_cmpfloat(page()->start_s, ==, LENGTH_S - 10);
    GtkWidget *overview = gtk_widget_get_last_child(GTK_WIDGET(review()->reading_box));
    gui_click_at(overview, (page()->left + page()->right) / 2, 30);
    g_assert_cmpfloat(page()->start_s, ==, LENGTH_S / 2.0 - 5);
}

static void test_spike_and_gap(void)
{
    g_autofree char *path = start_afresh();
    gui_key("<Shift>m");
    gui_settle();
    press("F4", 3); /* a low-pass would ring */
    g_assert_cmpfloat(page()->style.filters.lowpass_hz, ==, 0);
    g_assert_cmpint(ink_above("C3", SPIKE_S), ==, 20);
    g_assert_cmpint(ink_above("C3", SPIKE_S - 1), ==, 0);
    g_assert_cmpint(ink_below("C3", SPIKE_S), <, 5);

    press("Page_Down", 2);
    g_assert_cmpint(inked_rows(GAP_START_S - 0.1, page()->top, page()->bottom), >=, TW_N_SCALP);
    g_assert_cmpint(inked_rows(GAP_START_S + 0.1, page()->top, page()->bottom), ==, 0);
    g_assert_cmpint(inked_rows(GAP_END_S - 0.1, page()->top, page()->bottom), ==, 0);
    g_assert_cmpint(inked_rows(GAP_END_S + 0.1, page()->top, page()->bottom), >=, TW_N_SCALP);
    gui_screenshot("review-gap");

    gui_key("Home");
    press("plus", 5);
    g_assert_cmpfloat(page()->style.duration_s, ==, 120);
    g_assert_cmpint(ink_above("C3", SPIKE_S), ==, 20);

    gui_click_text("File");
    gui_click(gui_find_id("polarity_switch"));
    gui_wait_until(gui_find_text("Polarity reversed"));
    gui_click_text("T4");
    gui_screenshot("review-file");
    gui_quit();
    gui_start(path);
    TwCorrection correction = tw_recording_correction(page()->recording);
    g_assert_cmpfloat(correction.gain, ==, -1);
    g_assert_cmpuint(correction.bad, ==, TW_ELECTRODE_BIT(TW_T4));
    g_assert_cmpint(ink_below("C3", SPIKE_S), ==, 20);
}

static void drag_along(const char *line, double from_s, double to_s)
{
    gui_drag(traces(), tw_page_x(page(), from_s), baseline(line), tw_page_x(page(), to_s), baseline(line));
}

static void test_measuring(void)
{
    g_free(start_afresh());
    gui_click_text("Measure");
    drag_along("P4-O2", 1, 3);
    const TwCaliper *caliper = tw_trace_view_get_caliper(review()->traces);
    g_assert_cmpfloat_with_epsilon(caliper->duration_s, 2, 0.02);
    g_assert_cmpfloat_with_epsilon(caliper->high - caliper->low, 40, 0.5);
    g_assert_nonnull(gui_find_text("10.0 Hz"));
    gui_key("Escape");
    g_assert_null(gui_find_text("10.0 Hz"));

    press("<Control>Up", 3);
    gui_key("<Shift>Right");
    press("<Control><Shift>Right", 5);
    g_assert_cmpstr(tw_trace_view_get_selection(review()->traces)->channel, ==, "P4-O2");
    g_assert_nonnull(gui_find_text("200 ms"));
}

static guint n_marks(void)
{
    return tw_document_get_marks(review()->document)->len;
}

static void assert_both_marks(void)
{
    g_assert_cmpuint(n_marks(), ==, 2);
    const TwMark *first = tw_document_get_marks(review()->document)->pdata[0];
    const TwMark *second = tw_document_get_marks(review()->document)->pdata[1];
    g_assert_cmpstr(first->text, ==, "<b>alpha & more");
    g_assert_cmpstr(first->channel, ==, "P4-O2");
    g_assert_cmpint(first->score, ==, 4);
    g_assert_cmpfloat_with_epsilon(first->onset_s, 1, 0.02);
    g_assert_cmpfloat_with_epsilon(first->duration_s, 2, 0.02);
    g_assert_cmpstr(second->text, ==, "Drowsy");
    g_assert_null(second->channel);
    g_assert_cmpfloat(second->onset_s, ==, 15);
}

static void make_both_marks(void)
{
    drag_along("P4-O2", 1, 3);
    gui_key("Return");
    gui_type("<b>alpha & more");
    gui_screenshot("review-mark-editor");
    gui_key("Return");
    gui_key("4");
    gui_key("Page_Down");
    gui_key("Return");
    gui_click_text("Drowsy");
    assert_both_marks();
    gui_key("Delete");
    g_assert_cmpuint(n_marks(), ==, 1);
    press("<Control>z", 4);
    g_assert_cmpuint(n_marks(), ==, 0);
    press("<Control><Shift>z", 3);
    assert_both_marks();
}

static void test_marks(void)
{
    g_autofree char *path = start_afresh(), *copy = tw_test_scratch("marked.edf");
    make_both_marks();
    gui_quit();
    gui_start(path);
    assert_both_marks();
    gui_key("<Control>f");
    g_assert_nonnull(gui_find_text("<b>alpha & more"));
    gui_type("drow");
    gui_key("Return");
    gui_wait_until(!gui_find_text("<b>alpha & more"));
    g_assert_cmpfloat(tw_document_get_selected_mark(review()->document)->onset_s, ==, 15);
    gui_key("Escape");

    gui_click(gui_find_id("exchange_button"));
    gui_screenshot("review-marks");
    gui_click_text("In a Copy of the Recording");
    gui_choose_file(copy);
    gui_wait_until(gui_find_text("Saved marked.edf"));
    gui_reset();
    gui_start(path);
    g_assert_cmpuint(n_marks(), ==, 0);
    for (int round = 0; round < 2; round++) {
        gui_key("<Control>i");
        gui_choose_file(copy);
        gui_settle();
        assert_both_marks();
    }
}

static void test_montage_editor(void)
{
    g_autofree char *path = start_afresh();
    gui_click(gui_find_id("montage_button"));
    gui_click_text("New Montage…");
    gui_wait_until(gui_find_id("title_entry") &&
                   gtk_window_is_active(GTK_WINDOW(gtk_widget_get_root(gui_find_id("title_entry")))));
    gui_click(gui_find_id("title_entry"));
    gui_type("Left_temporal");
    for (const char *const *name = (const char *[]){"F7", "T3", "T5", NULL}; *name; name++)
        gui_click_text(*name);
    gui_click(gui_find_id("line_entry"));
    gui_type("T1-T2");
    gui_key("Return");
    gui_screenshot("review-montage-editor");
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(gui_find_id("title_entry"))), ==, "Left_temporal");
    gui_click_text("Save");
    gui_wait_until(!gui_find_id("title_entry"));
    g_assert_nonnull(gui_find_text("Left_temporal"));
    gui_quit();
    gui_start(path);
    g_assert_nonnull(gui_find_text("Left_temporal"));
    g_assert_nonnull(gui_find_text("1 line missing"));
    g_assert_cmpuint(page()->n_lines, ==, 2);
    g_assert_cmpstr(page()->lines[1].derivation->name, ==, "T3-T5");
}

static void test_export(void)
{
    g_free(start_afresh());
    g_autofree char *out = tw_test_scratch("span.edf"), *figure = tw_test_scratch("page.pdf");
    gui_key("<Control>s");
    gui_choose_file(figure);
    g_assert_true(g_file_test(figure, G_FILE_TEST_IS_REGULAR));
    gui_key("Page_Down");
    gui_key("<Control>e");
    gui_wait_until(gui_find_id("span_row"));
    adw_combo_row_set_selected(ADW_COMBO_ROW(gui_find_id("span_row")), 1);
    adw_combo_row_set_selected(ADW_COMBO_ROW(gui_find_id("signals_row")), 1);
    gui_screenshot("review-export");
    gui_click_text("Export…");
    gui_choose_file(out);
    gui_settle();
    g_autoptr(TwRecording) span = tw_recording_open(out, NULL);
    g_assert_cmpfloat(tw_recording_duration_s(span), ==, 10);
    g_assert_cmpstr(tw_recording_signal(span, 0)->label, ==, "Fp1-F7");
}

static void test_growing_file(void)
{
    g_autofree char *whole = write_recording("whole.edf"), *path = tw_test_scratch("growing.edf"),
                    *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(whole, &bytes, &length, NULL));
    g_assert_true(g_file_set_contents(path, bytes, (gssize)(length / 8), NULL));
    gui_reset();
    gui_start(path);
    g_assert_nonnull(gui_find_id("warning_label"));
    gui_screenshot("review-warning");
    gui_key("End");
    gui_key("Return");
    gui_click_text("Sleep");

    FILE *stream = fopen(path, "abe");
    g_assert_cmpuint(fwrite(bytes + length / 8, 1, length - length / 8, stream), ==, length - length / 8);
    g_assert_cmpint(fclose(stream), ==, 0);
    gui_wait_until(gui_find_text("Still recording"));
    g_assert_cmpfloat(page()->start_s, ==, LENGTH_S - 10);
    gui_quit();
    gui_start(path);
    g_assert_cmpuint(n_marks(), ==, 1);
}

static guint n_boxes(void)
{
    g_autoptr(GArray) shown = tw_document_highlights(review()->document, 0, INFINITY);
    guint count = 0;
    for (guint i = 0; i < shown->len; i++)
        count += g_array_index(shown, TwHighlight, i).kind == TW_HIGHLIGHT_ENGINE;
    return count;
}

static void test_hiding_detections(void)
{
    g_autofree char *path = tw_test_scratch("spikes.edf");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--case", "spike", NULL), ==, 0);
    gui_reset();
    gui_start(path);
    gui_wait_until(n_boxes() > 0);
    gui_screenshot("review-detections");
    gui_key("<Control>d");
    g_assert_cmpuint(n_boxes(), ==, 0);
    gui_key("<Control>d");
    g_assert_cmpuint(n_boxes(), >, 0);
}

static void test_damaged_while_open(void)
{
    g_autofree char *path = start_afresh(), *rescued = tw_test_scratch("rescued.edf");
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpint(truncate(path, status.st_size / 2), ==, 0);
    gui_wait_until(gui_find_text("has become shorter"));
    gui_key("End");
    g_assert_null(page());
    gui_screenshot("review-cut-short");
    for (const char *const *key =
             (const char *[]){"m", "<Shift>Right", "<Control>Down", "<Control>2", "Home", NULL};
         *key; key++)
        gui_key(*key);
    g_assert_nonnull(page());

    g_free(start_afresh());
    g_assert_cmpint(g_remove(path), ==, 0);
    gui_wait_until(gui_find_text("moved or deleted"));
    gui_key("End");
    gui_key("Return");
    gui_click_text("Sleep");
    gui_key("<Control>e");
    gui_click_text("Export…");
    gui_choose_file(rescued);
    gui_settle();
    gui_quit();
    gui_start(rescued);
    g_assert_cmpfloat(tw_recording_duration_s(page()->recording), ==, LENGTH_S);
    gui_quit();
    g_free(write_recording("plain.edf"));
    gui_start(path);
    g_assert_cmpuint(n_marks(), ==, 1);

    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--duration", "140", NULL), ==, 0);
    gui_wait_until(gui_find_text("Another recording"));
    g_assert_cmpfloat(tw_recording_duration_s(page()->recording), ==, LENGTH_S);
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/reading/montages-and-paging", test_montages_and_paging);
    g_test_add_func("/reading/spike-and-gap", test_spike_and_gap);
    g_test_add_func("/reading/measuring", test_measuring);
    g_test_add_func("/reading/marks", test_marks);
    g_test_add_func("/reading/montage-editor", test_montage_editor);
    g_test_add_func("/reading/export", test_export);
    g_test_add_func("/reading/growing-file", test_growing_file);
    g_test_add_func("/reading/damaged-while-open", test_damaged_while_open);
    g_test_add_func("/reading/hiding-detections", test_hiding_detections);
    return g_test_run();
}
