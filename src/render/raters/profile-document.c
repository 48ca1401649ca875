#include "render/raters/profile-document.h"

#include "formats/file.h"
#include "render/figure.h"
#include "render/text.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define MARGIN 54
#define WIDTH (TW_A4_SHORT - 2 * MARGIN)
#define BOTTOM (TW_A4_LONG - MARGIN - 10)
#define GUTTER 26
#define COLUMN ((WIDTH - GUTTER) / 2)
#define TALLEST_IN_PAIR 250
#define FACTS_IN_A_ROW 4
#define FACT_HEIGHT 84

typedef struct {
    TwProfileFigures *const *profiles;
    guint count;
    cairo_t *cr;
    const TwTheme *theme;
    const char *rater;
    guint page;
    double y;
} Document;

static void start_page(Document *self)
{
    if (self->page++ > 0)
        cairo_show_page(self->cr);
    g_autofree char *corner = g_strdup_printf("%s · %u", self->rater, self->page);
    tw_set_colour(self->cr, self->theme->dim);
    tw_text_draw(self->cr, (TwTextStyle){.size = 10}, MARGIN, BOTTOM + 16,
                 _("Tracewise is for teaching and research, not diagnosis."));
    tw_text_draw(self->cr, (TwTextStyle){.size = 10, .align_x = 1, .max_width = COLUMN}, MARGIN + WIDTH,
                 BOTTOM + 16, corner);
    self->y = MARGIN;
}

static void make_room(Document *self, double height)
{
    if (self->y + height > BOTTOM)
        start_page(self);
}

static void write_text(Document *self, TwTextStyle style, TwColour colour, const char *text,
                       double space_after)
{
    style.max_width = WIDTH;
    style.wrap = TRUE;
    make_room(self, tw_text_measure(self->cr, style, text).height);
    tw_set_colour(self->cr, colour);
    self->y += tw_text_draw(self->cr, style, MARGIN, self->y, text).height + space_after;
}

static void write_facts(Document *self, const GArray *facts)
{
    guint across = facts->len > FACTS_IN_A_ROW + 1 ? FACTS_IN_A_ROW : facts->len;
    double width = (WIDTH + 6) / across;
    for (guint i = 0; i < facts->len; i++) {
        const TwFact *fact = &g_array_index(facts, TwFact, i);
        double x = MARGIN + i % across * width;
        tw_rounded_rectangle(self->cr, x, self->y, width - 6, FACT_HEIGHT - 6, 6);
        tw_set_colour(self->cr, self->theme->panel);
        cairo_fill(self->cr);
        tw_set_colour(self->cr, self->theme->ink);
        tw_text_draw(self->cr, (TwTextStyle){.size = 11, .max_width = width - 18}, x + 7, self->y + 6,
                     fact->title);
        tw_text_draw(self->cr, (TwTextStyle){.size = 20, .bold = TRUE}, x + 7, self->y + 21, fact->value);
        tw_set_colour(self->cr, self->theme->dim);
        tw_text_draw(self->cr, (TwTextStyle){.size = 8.5, .max_width = width - 14, .wrap = TRUE}, x + 7,
                     self->y + 49, fact->detail);
        if (i % across + 1 == across || i + 1 == facts->len)
            self->y += FACT_HEIGHT;
    }
    self->y += 12;
}

static void write_advice(Document *self, const TwProfileFigures *figures)
{
    const TwProfile *profile = &figures->profile;
    const TwTextStyle leading = {.size = 17, .bold = TRUE}, following = {.size = 13, .bold = TRUE};
    for (guint i = 0; i < profile->n_advice; i++) {
        g_autofree char *reason = tw_advice_explain(profile, &profile->advice[i]);
        write_text(self, i ? following : leading, self->theme->ink, profile->advice[i].text, 2);
        write_text(self, (TwTextStyle){0}, self->theme->ink, reason, 9);
    }
    if (profile->n_advice == 0)
        write_text(self, leading, self->theme->ink, tw_profile_verdict(profile), 3);
    g_autofree char *shortfall = tw_profile_figures_shortfall(figures);
    if (shortfall)
        write_text(self, (TwTextStyle){0}, self->theme->dim, shortfall, 0);
    self->y += 14;
}

static void write_row(Document *self, const TwFigure *row, guint count, double width)
{
    const TwTextStyle caption = {.size = 10.5, .max_width = width, .wrap = TRUE};
    double top = 0, height = 0;
    for (guint i = 0; i < count; i++) {
        top = fmax(top, 26 + tw_text_measure(self->cr, caption, row[i].caption).height);
        height = fmax(height, tw_chart_height(row[i].chart, COLUMN));
    }
    height = count > 1 ? fmin(height, TALLEST_IN_PAIR) : height;
    make_room(self, top + height);
    for (guint i = 0; i < count; i++) {
        cairo_save(self->cr);
        cairo_translate(self->cr, MARGIN + i * (width + GUTTER), self->y);
        tw_set_colour(self->cr, self->theme->ink);
        tw_text_draw(self->cr, (TwTextStyle){.size = 13, .bold = TRUE, .max_width = width}, 0, 0,
                     tw_chart_title(row[i].chart));
        tw_set_colour(self->cr, self->theme->dim);
        tw_text_draw(self->cr, caption, 0, 19, row[i].caption);
        cairo_translate(self->cr, 0, top);
        tw_chart_draw(row[i].chart, self->cr, self->theme, width, height);
        cairo_restore(self->cr);
    }
    self->y += top + height + 20;
}

/* Two to a row; an odd one takes a whole row. */
static void write_figures(Document *self, const GArray *figures, guint from)
{
    for (guint first = from; first < figures->len; first += 2) {
        guint count = MIN(2, figures->len - first);
        write_row(self, &g_array_index(figures, TwFigure, first), count, count > 1 ? COLUMN : WIDTH);
    }
}

static void write_sheet(Document *self, const TwSheet *sheet)
{
    guint n_columns = tw_sheet_columns(sheet);
    double first = n_columns > 5 ? WIDTH / n_columns : 0.3 * WIDTH, other = (WIDTH - first) / (n_columns - 1);
    make_room(self, 26 + 18.0 * (tw_sheet_rows(sheet) + 1));
    write_text(self, (TwTextStyle){.size = 13, .bold = TRUE}, self->theme->ink, tw_sheet_title(sheet), 6);
    for (guint line = 0; line <= tw_sheet_rows(sheet); line++) {
        tw_set_colour(self->cr, line ? self->theme->ink : self->theme->dim);
        for (guint column = 0; column < n_columns; column++)
            tw_text_draw(
                self->cr,
                (TwTextStyle){.size = 11, .align_x = column > 0, .max_width = (column ? other : first) - 4},
                column ? MARGIN + first + column * other : MARGIN, self->y + 2,
                line ? tw_sheet_cell(sheet, line - 1, column) : tw_sheet_heading(sheet, column));
        self->y += 18;
        cairo_rectangle(self->cr, MARGIN, self->y - 0.5, WIDTH, 0.5);
        tw_set_colour(self->cr, self->theme->grid);
        cairo_fill(self->cr);
    }
    self->y += 20;
}

static void write_profile(Document *self, const TwProfileFigures *figures)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%F");
    g_autofree char *subject =
        g_strdup_printf(_("Reading profile: %s, %s"), _(tw_scale_info(figures->profile.scale)->title), date);
    g_autofree char *standard = tw_profile_describe_standard(&figures->profile);
    self->rater = figures->rater;
    start_page(self);
    write_text(self, (TwTextStyle){.size = 24, .bold = TRUE}, self->theme->ink, figures->rater, 2);
    write_text(self, (TwTextStyle){.size = 14}, self->theme->ink, subject, 2);
    write_text(self, (TwTextStyle){0}, self->theme->dim, standard, 14);
    write_facts(self, figures->facts);
    write_advice(self, figures);
    write_row(self, &g_array_index(figures->figures, TwFigure, 0), 1, WIDTH);
    write_figures(self, figures->progress, 0);
    write_figures(self, figures->figures, 1);
    write_sheet(self, figures->coefficients);
    if (figures->periods)
        write_sheet(self, figures->periods);
}

static void draw_document(cairo_t *cr, double width G_GNUC_UNUSED, double height G_GNUC_UNUSED, gpointer data)
{
    Document *self = data;
    self->cr = cr;
    for (guint i = 0; i < self->count; i++)
        write_profile(self, self->profiles[i]);
}

gboolean tw_profile_document_save(TwProfileFigures *const *profiles, guint count, const char *path,
                                  GError **error)
{
    if (!tw_file_has_extension(path, ".pdf"))
        return tw_refuse(error, _("%s: the name must end in .pdf."), path);
    Document document = {.profiles = profiles, .count = count, .theme = tw_theme(TW_THEME_PRINT)};
    return tw_figure_save(path, TW_A4_SHORT, TW_A4_LONG, draw_document, &document, error);
}
