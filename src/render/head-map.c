#include "render/head-map.h"

#include "render/text.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

#define GRID 48
#define REACH 1.06 /* of the grid, in head radii */
#define CONTOURS 4 /* between zero and the limit */
#define SCALE_WIDTH 52
#define MAX_TERMS (TW_N_ELECTRODES + 3)

typedef struct {
    double values[GRID][GRID];
} Field;

TwHeadMap tw_head_map_empty(void)
{
    TwHeadMap map = {.is_signed = FALSE};
    for (int i = 0; i < TW_N_ELECTRODES; i++)
        map.values[i] = NAN;
    return map;
}

/* Against the mean where the file allows; a file of ready-made pairs gives each against one electrode. */
static GPtrArray *scalp_lines(TwRecording *recording, const char *reference, TwElectrode *electrodes)
{
    GPtrArray *lines = tw_derivations_new();
    for (TwElectrode electrode = 0; electrode < TW_N_SCALP; electrode++) {
        g_autofree char *name = g_strdup_printf("%s-%s", tw_electrode_name(electrode), reference);
        if (tw_recording_correction(recording).bad & TW_ELECTRODE_BIT(electrode) ||
            electrode == tw_electrode_from_name(reference))
            continue;
        TwDerivation *line = tw_derivation_new(recording, name, NULL);
        if (line) {
            electrodes[lines->len] = electrode;
            g_ptr_array_add(lines, line);
        }
    }
    return lines;
}

static void remove_mean(TwHeadMap *map)
{
    double sum = 0, count = 0;
    for (int i = 0; i < TW_N_ELECTRODES; i++) {
        sum += isnan(map->values[i]) ? 0 : map->values[i];
        count += !isnan(map->values[i]);
    }
    for (int i = 0; count > 0 && i < TW_N_ELECTRODES; i++)
        map->values[i] -= sum / count;
}

gboolean tw_head_map_read(TwHeadMap *map, TwRecording *recording, double time_s,
                          const TwFilterSettings *filters, GError **error)
{
    *map = tw_head_map_empty();
    map->is_signed = TRUE;
    map->unit = "µV";
    TwElectrode electrodes[TW_N_SCALP];
    g_autoptr(GPtrArray) lines = scalp_lines(recording, "AVG", electrodes);
    gboolean from_pairs = lines->len == 0;
    if (from_pairs) {
        g_ptr_array_unref(lines);
        lines = scalp_lines(recording, "O1", electrodes);
    }
    if (lines->len == 0)
        return TRUE;

    double rate_hz = ((TwDerivation *)lines->pdata[0])->rate_hz;
    g_autoptr(TwStretch) stretch =
        tw_stretch_read(recording, lines, round(time_s * rate_hz) / rate_hz, 4 / rate_hz, filters, error);
    if (!stretch)
        return FALSE;
    for (guint i = 0; i < lines->len; i++)
        map->values[electrodes[i]] = stretch->traces[i].count > 0 ? stretch->traces[i].values[0] : NAN;
    if (from_pairs && !isnan(map->values[electrodes[0]]))
        map->values[TW_O1] = 0;
    remove_mean(map);
    return TRUE;
}

static double spline_kernel(TwPoint point, double x, double y)
{
    double squared = (point.x - x) * (point.x - x) + (point.y - y) * (point.y - y);
    return squared > 0 ? squared * log(squared) : 0;
}

static double grid_position(double index)
{
    return REACH * (2 * index / (GRID - 1) - 1);
}

/* A thin-plate spline through the values. FALSE when they are too few, or lie in a line. */
static gboolean interpolate(const TwHeadMap *map, Field *field)
{
    TwPoint points[TW_N_ELECTRODES];
    double system[MAX_TERMS][MAX_TERMS] = {{0}}, weights[MAX_TERMS] = {0};
    gsize n = 0, order[MAX_TERMS];
    for (TwElectrode i = 0; i < TW_N_ELECTRODES; i++) {
        if (isfinite(map->values[i])) {
            points[n] = tw_electrode_map_position(i);
            weights[n++] = map->values[i];
        }
    }
    for (gsize i = 0; i < n; i++) {
        for (gsize j = 0; j < n; j++)
            system[i][j] = spline_kernel(points[i], points[j].x, points[j].y);
        system[i][n] = system[n][i] = 1;
        system[i][n + 1] = system[n + 1][i] = points[i].x;
        system[i][n + 2] = system[n + 2][i] = points[i].y;
    }
    gsl_matrix_view matrix = gsl_matrix_view_array_with_tda(system[0], n + 3, n + 3, MAX_TERMS);
    gsl_vector_view solution = gsl_vector_view_array(weights, n + 3);
    gsl_permutation permutation = {n + 3, order};
    int sign = 0;
    if (n < 4 || gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign) != 0 ||
        gsl_linalg_LU_svx(&matrix.matrix, &permutation, &solution.vector) != 0)
        return FALSE;

    for (int row = 0; row < GRID; row++) {
        for (int column = 0; column < GRID; column++) {
            double x = grid_position(column), y = -grid_position(row);
            double value = weights[n] + weights[n + 1] * x + weights[n + 2] * y;
            for (gsize i = 0; i < n; i++)
                value += weights[i] * spline_kernel(points[i], x, y);
            field->values[row][column] = value;
        }
    }
    return TRUE;
}

/* `level` is a share of the limit. */
static TwColour level_colour(const TwTheme *theme, const TwHeadMap *map, double level)
{
    static const TwColour blue = {0.16, 0.44, 0.80, 1}, red = {0.85, 0.27, 0.20, 1};
    level = fmin(fmax(level, map->is_signed ? -1 : 0), 1);
    return tw_colour_mix(theme->panel, level < 0 || !map->is_signed ? blue : red, 0.9 * fabs(level));
}

static void paint_field(cairo_t *cr, const TwTheme *theme, const TwHeadMap *map, const Field *field,
                        double limit)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, GRID, GRID);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof *pixels;
    for (int row = 0; row < GRID; row++)
        for (int column = 0; column < GRID; column++)
            pixels[row * stride + column] =
                tw_colour_pixel(level_colour(theme, map, field->values[row][column] / limit));
    cairo_surface_mark_dirty(image);
    cairo_set_source_surface(cr, image, -0.5, -0.5);
    cairo_paint(cr);
    cairo_surface_destroy(image);
}

/* Marching squares, in the grid's coordinates. A dash leaves out every other cell. */
static void add_contour(cairo_t *cr, const Field *field, double level, gboolean dashed)
{
    static const int corners[5][2] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}, {0, 0}};
    for (int row = 0; row + 1 < GRID; row++) {
        for (int column = 0; column + 1 < GRID; column++) {
            int crossings = 0;
            for (int side = 0; side < 4 && !(dashed && (row + column) % 2); side++) {
                const int *a = corners[side], *b = corners[side + 1];
                double from = field->values[row + a[0]][column + a[1]] - level;
                double to = field->values[row + b[0]][column + b[1]] - level;
                if ((from < 0) == (to < 0))
                    continue;
                double share = from / (from - to);
                if (crossings++ % 2 == 0)
                    cairo_new_sub_path(cr);
                cairo_line_to(cr, column + a[1] + share * (b[1] - a[1]), row + a[0] + share * (b[0] - a[0]));
            }
        }
    }
}

static void draw_field(cairo_t *cr, const TwTheme *theme, const TwHeadMap *map, double limit, double radius)
{
    g_autofree Field *field = g_new(Field, 1);
    cairo_arc(cr, 0, 0, radius, 0, 2 * G_PI);
    tw_set_colour(cr, theme->panel);
    cairo_fill(cr);
    if (limit <= 0 || !interpolate(map, field))
        return;
    double cell = 2 * REACH * radius / (GRID - 1);
    cairo_save(cr);
    cairo_arc(cr, 0, 0, radius, 0, 2 * G_PI);
    cairo_clip(cr);
    cairo_translate(cr, -REACH * radius, -REACH * radius);
    cairo_scale(cr, cell, cell);
    paint_field(cr, theme, map, field, limit);
    for (int step = map->is_signed ? -CONTOURS : 0; step < CONTOURS; step++)
        add_contour(cr, field, limit * (step + 0.5) / CONTOURS, step < 0);
    tw_set_colour(cr, tw_colour_faded(theme->ink, 0.4));
    cairo_set_line_width(cr, 0.8 / cell);
    cairo_stroke(cr);
    cairo_restore(cr);
}

static void draw_head(cairo_t *cr, const TwTheme *theme, double radius)
{
    cairo_arc(cr, 0, 0, radius, 0, 2 * G_PI);
    cairo_move_to(cr, -0.12 * radius, -0.993 * radius);
    cairo_line_to(cr, 0, -1.12 * radius);
    cairo_line_to(cr, 0.12 * radius, -0.993 * radius);
    for (int side = -1; side <= 1; side += 2) {
        double x = side * radius;
        cairo_move_to(cr, 0.99 * x, -0.15 * radius);
        cairo_curve_to(cr, 1.11 * x, -0.22 * radius, 1.11 * x, 0.22 * radius, 0.99 * x, 0.15 * radius);
    }
    tw_set_colour(cr, theme->dim);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
}

static void draw_electrodes(cairo_t *cr, const TwTheme *theme, const TwHeadMap *map, double radius)
{
    tw_set_colour(cr, theme->ink);
    for (TwElectrode i = 0; i < TW_N_ELECTRODES; i++) {
        gboolean marked = (map->marked & TW_ELECTRODE_BIT(i)) != 0;
        if (isnan(map->values[i]) && !marked)
            continue;
        TwPoint point = tw_electrode_map_position(i);
        double x = point.x * radius, y = -point.y * radius;
        cairo_arc(cr, x, y, radius < 50 ? 1 : 1.5, 0, 2 * G_PI);
        cairo_fill(cr);
        if (marked) {
            cairo_arc(cr, x, y, 4, 0, 2 * G_PI);
            cairo_stroke(cr);
        }
        if (marked || radius >= 70)
            tw_text_draw(cr, (TwTextStyle){.size = 10, .bold = marked, .align_x = 0.5}, x,
                         y + (marked ? 4 : 2), tw_electrode_name(i));
    }
}

static void draw_colour_scale(cairo_t *cr, const TwTheme *theme, const TwHeadMap *map, double limit,
                              double radius)
{
    double x = round(1.12 * radius + 6), half = round(0.7 * radius);
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, half, 0, -half);
    for (int i = 0; i <= 2; i++) {
        TwColour colour = level_colour(theme, map, map->is_signed ? i - 1 : i / 2.0);
        cairo_pattern_add_color_stop_rgb(ramp, i / 2.0, colour.red, colour.green, colour.blue);
    }
    cairo_set_source(cr, ramp);
    tw_rounded_rectangle(cr, x, -half, 8, 2 * half, 2);
    cairo_fill(cr);
    cairo_pattern_destroy(ramp);

    int decimals = limit < 1 ? 2 : limit < 10;
    g_autofree char *high = g_strdup_printf("%s%.*f", map->is_signed ? "+" : "", decimals, limit);
    g_autofree char *low = g_strdup_printf("−%.*f", decimals, limit);
    TwTextStyle style = {.size = 10, .align_y = 0.5, .max_width = SCALE_WIDTH - 16};
    tw_set_colour(cr, theme->dim);
    tw_text_draw(cr, style, x + 11, -half + 4, high);
    tw_text_draw(cr, style, x + 11, 0, map->unit);
    tw_text_draw(cr, style, x + 11, half - 4, map->is_signed ? low : "0");
}

void tw_head_map_draw(cairo_t *cr, const TwTheme *theme, const TwHeadMap *map, double x, double y,
                      double width, double height)
{
    double limit = map->limit, head_width = width - (map->unit ? SCALE_WIDTH : 0);
    for (int i = 0; map->limit <= 0 && i < TW_N_ELECTRODES; i++)
        limit = fmax(limit, fabs(map->values[i]));
    double radius = fmin(head_width / 2.24, height / 2.18);
    if (radius < 4)
        return;
    cairo_save(cr);
    cairo_new_path(cr);
    cairo_translate(cr, round(x + head_width / 2), round(y + height / 2 + 0.06 * radius));
    draw_field(cr, theme, map, limit, radius);
    draw_head(cr, theme, radius);
    draw_electrodes(cr, theme, map, radius);
    if (map->unit && limit > 0)
        draw_colour_scale(cr, theme, map, limit, radius);
    cairo_restore(cr);
}
