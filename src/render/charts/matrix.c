/* Draws a chart of shaded cells. */
#include "render/charts/chart-private.h"

#include <math.h>

#define LINE_HEIGHT 20
#define GAP 6
#define MOST_FOR_UPRIGHT_NAMES 110

double tw_matrix_height(const TwChart *chart, double width)
{
    guint n_rows = chart->axes[TW_AXIS_Y].n_names, n_columns = chart->axes[TW_AXIS_X].n_names;
    double column = 0.8 * width / n_columns;
    double row = CLAMP(0.75 * column, 3, n_rows > 8 ? 26 : 42);
    return n_rows * row + (column < 60 ? 100 : 64);
}

typedef struct {
    const TwChart *chart;
    cairo_t *cr;
    const TwTheme *theme;
    double left, top, cell_width, cell_height;
} Matrix;

static void draw_cell(const Matrix *self, guint row, guint column)
{
    const TwChart *chart = self->chart;
    const TwTheme *theme = self->theme;
    double value = chart->cells[row * chart->axes[TW_AXIS_X].n_names + column];
    double x = self->left + column * self->cell_width, y = self->top + row * self->cell_height;
    double share = chart->darkest == chart->lightest
                       ? 0
                       : (value - chart->lightest) / (chart->darkest - chart->lightest);
    double gap = self->cell_height > 12 ? 1 : 0;
    share = isfinite(share) ? CLAMP(share, 0, 1) : 0;
    tw_rounded_rectangle(self->cr, x + gap, y + gap, self->cell_width - 2 * gap, self->cell_height - 2 * gap,
                         3 * gap);
    tw_set_colour(self->cr, isfinite(value) ? tw_colour_faded(theme->series[0], 0.06 + 0.94 * share)
                                            : tw_colour_faded(theme->ink, 0.03));
    cairo_fill(self->cr);
    if (chart->mark_diagonal && row == column) {
        tw_rounded_rectangle(self->cr, x + 1.5, y + 1.5, self->cell_width - 3, self->cell_height - 3, 3);
        tw_set_colour(self->cr, theme->ink);
        cairo_set_line_width(self->cr, 1.3);
        cairo_stroke(self->cr);
    }
    double size = fmin(TW_CHART_TEXT_SIZE + 1, self->cell_width / (1.6 + 0.55 * chart->decimals));
    if (!isfinite(value) || size < 8)
        return;
    g_autofree char *text = tw_chart_number(value, chart->decimals);
    tw_set_colour(self->cr, share > (theme->dark ? 0.58 : 0.7) ? theme->background
                            : value == 0                       ? theme->dim
                                                               : theme->ink);
    tw_text_draw(self->cr, (TwTextStyle){.size = size, .align_x = 0.5, .align_y = 0.5},
                 x + self->cell_width / 2, y + self->cell_height / 2, text);
}

static void draw_names(const Matrix *self, double row_room, double column_room, gboolean upright)
{
    const TwChartAxis *columns = &self->chart->axes[TW_AXIS_X], *rows = &self->chart->axes[TW_AXIS_Y];
    TwTextStyle style = {.size = CLAMP(self->cell_height - 1, 5, TW_CHART_TEXT_SIZE),
                         .align_x = 1,
                         .align_y = 0.5,
                         .max_width = row_room};
    tw_set_colour(self->cr, self->theme->ink);
    for (guint row = 0; row < rows->n_names; row++)
        tw_text_draw(self->cr, style, self->left - GAP, self->top + (row + 0.5) * self->cell_height,
                     rows->names[row]);
    for (guint column = 0; column < columns->n_names; column++) {
        double x = self->left + (column + 0.5) * self->cell_width;
        if (upright)
            tw_chart_upright_text(self->cr, (TwTextStyle){.size = style.size, .max_width = column_room}, x,
                                  self->top - GAP, columns->names[column]);
        else
            tw_text_draw(self->cr,
                         (TwTextStyle){.size = style.size,
                                       .align_x = 0.5,
                                       .align_y = 1,
                                       .max_width = self->cell_width - 2,
                                       .wrap = TRUE},
                         x, self->top - GAP / 2.0, columns->names[column]);
    }
}

void tw_matrix_draw(const TwChart *chart, cairo_t *cr, const TwTheme *theme, double width, double height)
{
    const TwChartAxis *columns = &chart->axes[TW_AXIS_X], *rows = &chart->axes[TW_AXIS_Y];
    double row_room = fmin(tw_chart_widest(cr, rows), 0.5 * width), widest = tw_chart_widest(cr, columns);
    Matrix self = {
        .chart = chart, .cr = cr, .theme = theme, .left = row_room + GAP + (rows->label ? LINE_HEIGHT : 0)};
    self.cell_width = fmin((width - self.left) / columns->n_names, 130);
    gboolean upright = widest > self.cell_width - 2 && self.cell_width < 72;
    double column_room = upright                        ? fmin(widest, MOST_FOR_UPRIGHT_NAMES)
                         : widest > self.cell_width - 2 ? 30
                                                        : 14;
    self.top = column_room + GAP + (columns->label ? LINE_HEIGHT : 0);
    self.cell_height = (height - self.top) / rows->n_names;
    if (self.cell_width <= 0 || self.cell_height <= 0)
        return;
    for (guint row = 0; row < rows->n_names; row++) {
        for (guint column = 0; column < columns->n_names; column++)
            draw_cell(&self, row, column);
    }
    draw_names(&self, row_room, column_room, upright);
    tw_set_colour(cr, theme->dim);
    TwTextStyle style = {.size = TW_CHART_TEXT_SIZE, .align_x = 0.5, .max_width = width - self.left};
    tw_text_draw(cr, style, self.left + columns->n_names * self.cell_width / 2, 0, columns->label);
    style.max_width = height - self.top;
    tw_chart_upright_text(cr, style, 8, (self.top + height) / 2, rows->label);
}
