#include "render/charts/chart.h"
#include "render/charts/sheet.h"
#include "support/support.h"

#include <math.h>

#define WIDTH 400
#define HEIGHT 240

/* The mean column of the pixels in the first series' colour; NAN when there is none. */
static double centre_of_ink(const TwChart *chart)
{
    const TwTheme *theme = tw_theme(TW_THEME_LIGHT);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    tw_chart_draw(chart, cr, theme, WIDTH, HEIGHT);
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(surface);
    double sum = 0, count = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if ((pixels[i] | 0xff000000) == tw_colour_pixel(theme->series[0])) {
            sum += i % WIDTH;
            count++;
        }
    }
    cairo_surface_destroy(surface);
    return sum / count;
}

static double place_of(double value)
{
    g_autoptr(TwChart) chart = tw_chart_new(NULL, NULL, NULL);
    tw_chart_set_categories(chart, (const char *[]){"Cue"}, 1);
    tw_chart_set_sideways(chart);
    tw_chart_set_range(chart, TW_AXIS_Y, -1, 1);
    tw_chart_add(chart, &(TwSeries){.kind = TW_SERIES_POINTS, .y = &value, .count = 1});
    return centre_of_ink(chart);
}

static void test_values_lie_to_scale(void)
{
    g_assert_cmpfloat(place_of(0.8) - place_of(0), >, 0.3 * WIDTH);
    g_assert_cmpfloat_with_epsilon(place_of(0.8) - place_of(0), 2 * (place_of(0) - place_of(-0.4)), 1.5);
    g_assert_true(isnan(place_of(NAN)));
}

static void test_odd_data(void)
{
    static const double odd[][3] = {
        {0, 0, 0}, {5, 5, 5}, {1e-30, 2e-30, 3e-30}, {-1e300, 1, 1e300}, {INFINITY, 2, NAN}};
    for (guint i = 0; i < G_N_ELEMENTS(odd); i++) {
        g_autoptr(TwChart) chart = tw_chart_new("Odd", "x", "y");
        tw_chart_add(
            chart,
            &(TwSeries){.kind = TW_SERIES_POINTS, .y = odd[i], .low = odd[i], .high = odd[i], .count = 3});
        g_assert_true(isfinite(centre_of_ink(chart)));
        tw_chart_add(chart, &(TwSeries){.kind = TW_SERIES_BARS, .x = odd[i], .y = odd[i], .count = 3});
        tw_chart_add(chart, &(TwSeries){.x = odd[i], .y = odd[i], .low = odd[i], .high = odd[i], .count = 3});
        tw_chart_set_logarithmic(chart, TW_AXIS_X);
        centre_of_ink(chart);
    }
}

static char *saved(const char *path)
{
    char *content = NULL;
    g_assert_true(g_file_get_contents(path, &content, NULL, NULL));
    return content;
}

static void test_saving(void)
{
    const char *names[] = {"<script>", "B"};
    TwMatrixSpec matrix = {names, names, 2, 2, (double[]){3, NAN, 0, 7}, .mark_diagonal = TRUE};
    g_autoptr(TwChart) chart = tw_chart_new_matrix("Counts", "Given", "Standard", &matrix);
    g_autofree char *description = tw_chart_describe(chart);
    tw_assert_contains(description, "B: <script> 0; B 7;");
    static const char *const kinds[][2] = {{"a.pdf", "%PDF"}, {"a.SVG", "<svg"}, {"a.png", "PNG"}};
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autofree char *path = tw_test_scratch(kinds[i][0]);
        g_assert_true(tw_chart_save(chart, path, NULL));
        g_autofree char *content = saved(path);
        tw_assert_contains(content, kinds[i][1]);
        g_assert_null(strstr(content, "<script>"));
    }
}

static void test_gauges(void)
{
    const TwGauge gauges[] = {{"Slowing", "Too little", TW_GAUGE_LOW, 0.04, -INFINITY, 0.1, 0.23},
                              {"Alpha", "Unsure", TW_GAUGE_UNSURE, NAN, NAN, NAN, NAN}};
    for (guint first = 0; first < G_N_ELEMENTS(gauges); first++) {
        g_autoptr(TwChart) chart =
            tw_chart_new_gauges("Weights", "Points", "Ann", "Standard", gauges + first, 2 - first);
        g_autofree char *description = tw_chart_describe(chart);
        tw_assert_contains(description,
                           first ? "Alpha: Unsure; Ann –" : "Slowing: Too little; Ann 0.04; Standard 0.23");
        centre_of_ink(chart);
    }
}

static void test_sheet(void)
{
    g_autoptr(TwSheet) sheet = tw_sheet_new("Raters", "Rater", "Bias", NULL);
    tw_sheet_text(sheet, "=1+1");
    tw_sheet_number(sheet, -0.001953125, 2);
    tw_sheet_text(sheet, "Lee, K");
    tw_sheet_number(sheet, NAN, 2);
    g_autofree char *text = tw_sheet_to_text(sheet);
    g_assert_cmpstr(text, ==, "Raters\n  Rater   Bias\n  =1+1    0.00\n  Lee, K     –\n");
    g_assert_cmpint(tw_sheet_compare(sheet, 1, 0, 1), <, 0);
    g_autofree char *path = tw_test_scratch("raters.csv");
    g_assert_true(tw_sheet_save(sheet, path, NULL));
    g_autofree char *content = saved(path);
    tw_assert_contains(content, "'=1+1");
    tw_assert_contains(content, ",-0.001953125");
    tw_assert_contains(content, "\"Lee, K\",");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/charts/to-scale", test_values_lie_to_scale);
    g_test_add_func("/charts/odd-data", test_odd_data);
    g_test_add_func("/charts/saving", test_saving);
    g_test_add_func("/charts/sheet", test_sheet);
    g_test_add_func("/charts/gauges", test_gauges);
    return g_test_run();
}
