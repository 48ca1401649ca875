#include "render/report-page.h"

#include "analysis/report/text.h"
#include "render/figure.h"
#include "render/report-evidence.h"
#include "render/text.h"

#include <math.h>

#define MARGIN 56.0
#define ROW_HEIGHT 19.0
#define FIGURE_HEIGHT 130.0
#define MAP_SCALE_WIDTH 44.0

typedef struct {
    const TwReport *report;
    const TwRecording *recording;
    TwLanguage language;
    const TwTheme *theme;
    cairo_t *cr;
    double width, y; /* of the text, and how far down it has come */
} Sheet;

static void add_paragraph(Sheet *sheet, const char *text, double size, gboolean bold, TwColour colour,
                          double space)
{
    tw_set_colour(sheet->cr, colour);
    TwTextStyle style = {size, bold, .max_width = sheet->width, .wrap = TRUE};
    sheet->y += tw_text_draw(sheet->cr, style, 0, sheet->y, text).height + space;
}

static void add_rule(Sheet *sheet, TwColour colour)
{
    tw_set_colour(sheet->cr, colour);
    cairo_rectangle(sheet->cr, 0, sheet->y, sheet->width, 0.6);
    cairo_fill(sheet->cr);
}

static void add_fact(GString *facts, char *fact)
{
    g_string_append_printf(facts, "%s%s", facts->len ? "  ·  " : "", fact);
    g_free(fact);
}

static void add_heading(Sheet *sheet)
{
    const TwCriteria *criteria = sheet->report->criteria;
    g_autoptr(GString) facts = g_string_new(NULL);
    if (sheet->recording && tw_recording_path(sheet->recording))
        add_fact(facts, g_filename_display_basename(tw_recording_path(sheet->recording)));
    g_autofree char *length =
        sheet->recording ? tw_format_elapsed(tw_recording_duration_s(sheet->recording), 0) : NULL;
    if (length)
        add_fact(facts, tw_phrase_fill(sheet->language, N_("Length {length}"), "length", length, NULL));
    g_autofree char *age = g_strdup_printf("%g", criteria->age_years);
    g_autofree char *ages = g_strdup_printf("%g–%g", criteria->youngest, criteria->oldest);
    if (!isnan(criteria->age_years))
        add_fact(facts, tw_phrase_fill(sheet->language, N_("Age {age}"), "age", age, NULL));
    if (!isnan(criteria->oldest))
        add_fact(facts, tw_phrase_fill(sheet->language, N_("Criteria for ages {ages}"), "ages", ages, NULL));
    add_paragraph(sheet, tw_phrase(sheet->language, N_("EEG Background Report")), 22, TRUE, sheet->theme->ink,
                  2);
    add_paragraph(sheet, facts->str, 11, FALSE, sheet->theme->dim, 8);
    add_rule(sheet, sheet->theme->ink);
    sheet->y += 12;
}

enum { NUMBER, TITLE, VALUE, LEFT, RIGHT, GRADE, WEIGHT, N_COLUMNS };

/* A value runs on under the sides when they are empty, as a list of electrodes must. */
static void add_row(Sheet *sheet, const char *const cells[N_COLUMNS], gboolean bold, TwColour colour)
{
    static const double edges[N_COLUMNS + 1] = {0, 0.04, 0.3, 0.42, 0.53, 0.65, 0.92, 1};
    tw_set_colour(sheet->cr, colour);
    for (guint i = 0; i < N_COLUMNS; i++) {
        if (!cells[i] || !*cells[i])
            continue;
        gboolean last = i == WEIGHT;
        guint next = i == VALUE && !*cells[LEFT] && !*cells[RIGHT] ? GRADE : i + 1;
        TwTextStyle style = {11, bold, last, 0.5, (edges[next] - edges[i]) * sheet->width - (last ? 0 : 6)};
        if (tw_text_measure(sheet->cr, (TwTextStyle){11, bold}, cells[i]).width > style.max_width)
            style.size = 9;
        tw_text_draw(sheet->cr, style, edges[i + last] * sheet->width, sheet->y + ROW_HEIGHT / 2, cells[i]);
    }
    sheet->y += ROW_HEIGHT;
    add_rule(sheet, sheet->theme->faint_grid);
}

static void add_item(Sheet *sheet, TwItem item)
{
    const TwReport *report = sheet->report;
    g_autofree char *number = g_strdup_printf("%u", item + 1);
    g_autofree char *value = tw_item_value_text(&report->grades, item, sheet->language);
    g_autofree char *left = tw_item_side_text(report, item, TW_LEFT),
                    *right = tw_item_side_text(report, item, TW_RIGHT);
    g_autofree char *grade = tw_item_grade_text(&report->grades, item, report->criteria, sheet->language);
    char weight[G_ASCII_DTOSTR_BUF_SIZE] = "";
    if (report->verdict.weights[item] > 0)
        g_ascii_formatd(weight, sizeof weight, "%g", report->verdict.weights[item]);
    add_row(sheet,
            (const char *[]){number, tw_phrase(sheet->language, tw_item_info(item)->title), value, left,
                             right, grade, weight},
            report->grades.items[item].score > 0 && tw_item_info(item)->kind != TW_KIND_ELECTRODES,
            sheet->theme->ink);
}

static void add_table(Sheet *sheet)
{
    const char *headings[N_COLUMNS] = {[TITLE] = N_("Item"), N_("Value"), N_("Left"),
                                       N_("Right"),          N_("Grade"), N_("Weight")};
    for (guint i = TITLE; i < N_COLUMNS; i++)
        headings[i] = sheet->report->measured || (i != LEFT && i != RIGHT)
                          ? tw_phrase(sheet->language, headings[i])
                          : "";
    add_row(sheet, headings, FALSE, sheet->theme->dim);
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        add_item(sheet, item);
    char total[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(total, sizeof total, "%g", sheet->report->verdict.total_weight);
    add_row(
        sheet,
        (const char *[N_COLUMNS]){[TITLE] = tw_phrase(sheet->language, N_("Total weight")), [WEIGHT] = total},
        TRUE, sheet->theme->ink);
    sheet->y += 14;
}

static void add_figures(Sheet *sheet)
{
    static const struct {
        TwItem item;
        const char *title;
    } maps[] = {{TW_ITEM_AMPLITUDE, N_("Dominant rhythm")},
                {TW_ITEM_BETA_AMPLITUDE, N_("Beta")},
                {TW_ITEM_THETA, N_("Theta")},
                {TW_ITEM_DELTA, N_("Delta")}};
    const TwReport *report = sheet->report;
    tw_report_draw_spectrum(sheet->cr, sheet->theme, report, TW_ITEM_FREQUENCY, 0, sheet->y, sheet->width,
                            FIGURE_HEIGHT);
    sheet->y += FIGURE_HEIGHT + 10;
    guint n_maps = G_N_ELEMENTS(maps);
    double width = sheet->width / n_maps;
    for (guint i = 0; i < n_maps; i++) {
        tw_set_colour(sheet->cr, sheet->theme->ink);
        tw_text_draw(sheet->cr, (TwTextStyle){11, TRUE, 0.5}, (i + 0.5) * width - MAP_SCALE_WIDTH / 2,
                     sheet->y,
                     tw_phrase(sheet->language,
                               i == 0 && !report->measured->has_rhythm ? N_("Alpha") : maps[i].title));
        tw_report_draw_map(sheet->cr, sheet->theme, report, maps[i].item, i * width + 4, sheet->y + 18,
                           width - 8, FIGURE_HEIGHT);
    }
    sheet->y += FIGURE_HEIGHT + 28;

    g_autoptr(GString) times = g_string_new(NULL);
    for (guint i = 0; i < report->starts_s->len; i++) {
        g_autofree char *time = tw_format_elapsed(g_array_index(report->starts_s, double, i), 0);
        g_string_append_printf(times, "%s%s", i ? ", " : "", time);
    }
    g_autofree char *segments = tw_phrase_fill(sheet->language, N_("Measured on 5 s segments from {times}."),
                                               "times", times->str, NULL);
    add_paragraph(sheet, segments, 10, FALSE, sheet->theme->dim, 2);
}

static void add_all(Sheet *sheet)
{
    sheet->y = 0;
    add_heading(sheet);
    g_autofree char *text = tw_report_display_text(sheet->report, sheet->language);
    add_paragraph(sheet, text, 14, FALSE, sheet->theme->ink, 8);
    /* The cautions come first among the notes, and belong beside the grade. */
    g_autoptr(GPtrArray) notes = tw_report_notes(sheet->report, sheet->language);
    guint n_cautions = __builtin_popcount(tw_report_cautions(sheet->report));
    for (guint i = 0; i < n_cautions; i++) {
        g_autofree char *caution = g_strconcat("• ", notes->pdata[i], NULL);
        add_paragraph(sheet, caution, 11, FALSE, sheet->theme->ink, 2);
    }
    sheet->y += 8;
    add_table(sheet);
    if (sheet->report->measured)
        add_figures(sheet);
    if (strchr(text, '*'))
        add_paragraph(sheet, tw_phrase(sheet->language, N_("* marks a moderate or marked finding.")), 10,
                      FALSE, sheet->theme->dim, 2);
    for (guint i = n_cautions; i < notes->len; i++)
        add_paragraph(sheet, notes->pdata[i], 10, FALSE, sheet->theme->ink, 2);
}

/* A trial run finds the length, so that a long report shrinks to stay on its page. */
static void draw_page(cairo_t *cr, double width, double height, gpointer data)
{
    Sheet *sheet = data;
    sheet->width = width - 2 * MARGIN;
    cairo_surface_t *trial = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, NULL);
    sheet->cr = cairo_create(trial);
    add_all(sheet);
    cairo_destroy(sheet->cr);
    cairo_surface_destroy(trial);

    double scale = MIN(1, (height - 2 * MARGIN) / sheet->y);
    cairo_translate(cr, MARGIN, MARGIN);
    cairo_scale(cr, scale, scale);
    sheet->cr = cr;
    sheet->width /= scale;
    add_all(sheet);
}

gboolean tw_report_save_page(const TwReport *report, const TwRecording *recording, TwLanguage language,
                             const char *path, GError **error)
{
    Sheet sheet = {report, recording, language, tw_theme(TW_THEME_PRINT)};
    return tw_figure_save(path, TW_A4_SHORT, TW_A4_LONG, draw_page, &sheet, error);
}
