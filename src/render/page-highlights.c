/* The boxes, spans and flags over a page. */
#include "render/page-draw.h"
#include "render/text.h"

#include <math.h>

#define MIN_BOX_WIDTH 14
#define TAG_HEIGHT 17
#define MAX_TAGS 64

typedef struct {
    cairo_rectangle_t boxes[MAX_TAGS];
    guint count;
} Tags;

TwColour tw_highlight_colour(const TwTheme *theme, TwHighlightKind kind)
{
    switch (kind) {
    case TW_HIGHLIGHT_CASE:
        return theme->highlight;
    case TW_HIGHLIGHT_MARK:
        return theme->accent;
    case TW_HIGHLIGHT_ENGINE:
        return theme->warning;
    default:
        return theme->good;
    }
}

gboolean tw_page_highlight_box(const TwPage *page, const TwHighlight *highlight, cairo_rectangle_t *box)
{
    double start_s = highlight->start_s, end_s = start_s + highlight->duration_s;
    if (end_s < page->start_s || start_s >= page->start_s + page->style.duration_s ||
        (end_s == page->start_s && highlight->duration_s > 0))
        return FALSE;
    double from = floor(fmax(tw_page_x(page, start_s), page->left - 9) + 1e-3);
    double to = floor(fmin(tw_page_x(page, end_s), page->right + 9) + 1e-3);
    double top = page->top, bottom = page->bottom;

    int line = tw_page_line_for(page, highlight->channel, start_s, end_s);
    if (line >= 0) {
        double spare = ceil(fmax(MIN_BOX_WIDTH - (to - from), 0) / 2), low = 0, high = 0;
        double baseline = page->lines[line].baseline, half = fmin(0.55 * page->pitch, 40);
        from -= spare;
        to += spare;
        top = baseline - half;
        bottom = baseline + half;
        if (tw_page_extremes(page, line, tw_page_time_at(page, from), tw_page_time_at(page, to), &low,
                             &high)) {
            double a = tw_page_y(page, line, low), b = tw_page_y(page, line, high);
            top = fmax(fmin(top, fmin(a, b) - 4), baseline - 2.5 * page->pitch);
            bottom = fmin(fmax(bottom, fmax(a, b) + 4), baseline + 2.5 * page->pitch);
        }
        top = floor(fmax(top, page->top));
        bottom = ceil(fmin(bottom, page->bottom));
    }
    *box = (cairo_rectangle_t){from, top, to - from, bottom - top};
    return TRUE;
}

static gboolean spans_page(const TwPage *page, const cairo_rectangle_t *box)
{
    return box->height >= page->bottom - page->top;
}

static void draw_box(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwHighlight *highlight,
                     const cairo_rectangle_t *box)
{
    static const double dashes[] = {4, 3};
    TwColour colour = tw_highlight_colour(theme, highlight->kind);
    gboolean tall = spans_page(page, box), is_case = highlight->kind == TW_HIGHLIGHT_CASE;
    double opacity = is_case ? (tall ? 0.14 : 0.3) : (tall ? 0.05 : 0.12);
    double inset = highlight->selected ? 0 : 0.5;
    /* Among many boxes, the chosen one is found by a band down the page. */
    if (highlight->selected && highlight->kind == TW_HIGHLIGHT_ENGINE && !tall) {
        cairo_rectangle(cr, box->x, page->top, box->width, page->bottom - page->top);
        tw_set_colour(cr, tw_colour_faded(colour, 0.14));
        cairo_fill(cr);
    }
    if (tall)
        cairo_rectangle(cr, box->x + inset, box->y - 2, box->width, box->height + 4);
    else
        tw_rounded_rectangle(cr, box->x + inset, box->y + inset, box->width, box->height, 3);
    tw_set_colour(cr, tw_colour_faded(colour, theme->dark && is_case ? 0.6 * opacity : opacity));
    cairo_fill_preserve(cr);
    tw_set_colour(cr, is_case && !theme->dark ? tw_colour_mix(colour, theme->ink, 0.2) : colour);
    cairo_set_line_width(cr, highlight->selected ? 2 : 1);
    cairo_set_dash(cr, dashes, highlight->kind == TW_HIGHLIGHT_ENGINE ? 2 : 0, 0);
    cairo_stroke(cr);
}

static gboolean is_taken(const Tags *tags, const cairo_rectangle_t *box)
{
    for (guint i = 0; i < tags->count; i++) {
        const cairo_rectangle_t *other = &tags->boxes[i];
        if (box->x < other->x + other->width && other->x < box->x + box->width &&
            box->y < other->y + other->height && other->y < box->y + box->height)
            return TRUE;
    }
    return FALSE;
}

/* A tag steps down past those before it, and is left out where they crowd. */
static void draw_tag(cairo_t *cr, const TwTheme *theme, const TwPage *page, const TwHighlight *highlight,
                     const cairo_rectangle_t *box, Tags *tags)
{
    TwTextStyle style = {.size = 11, .bold = highlight->selected, .align_y = 0.5, .max_width = 260};
    double width = ceil(tw_text_measure(cr, style, highlight->label).width) + 10;
    cairo_rectangle_t tag = {fmax(fmin(box->x, page->right - width), page->left),
                             fmax(box->y - TAG_HEIGHT, page->top), width, TAG_HEIGHT};
    /* Above a spike, it would hide the phase reversal on the next line; after it, the slow wave. */
    if (!spans_page(page, box) && box->x - width - 3 >= page->left)
        tag = (cairo_rectangle_t){box->x - width - 3, box->y, width, TAG_HEIGHT};
    for (int row = 0; is_taken(tags, &tag); row++) {
        if (row == 3)
            return;
        tag.y += TAG_HEIGHT + 1;
    }
    tags->boxes[tags->count++] = tag;
    TwColour colour = tw_highlight_colour(theme, highlight->kind);
    tw_rounded_rectangle(cr, tag.x, tag.y, tag.width, tag.height, 3);
    tw_set_colour(cr, tw_colour_faded(tw_colour_mix(theme->background, colour, 0.25), 0.92));
    cairo_fill(cr);
    tw_set_colour(cr, theme->ink);
    tw_text_draw(cr, style, tag.x + 5, tag.y + TAG_HEIGHT / 2.0, highlight->label);
}

void tw_page_draw_highlights(cairo_t *cr, const TwTheme *theme, const TwPage *page, const GArray *highlights)
{
    Tags tags = {.count = 0};
    cairo_save(cr);
    cairo_rectangle(cr, page->left, page->top, page->right - page->left + 1, page->bottom - page->top);
    cairo_clip(cr);
    for (guint i = 0; highlights && i < highlights->len; i++) {
        const TwHighlight *highlight = &g_array_index(highlights, TwHighlight, i);
        cairo_rectangle_t box;
        if (!tw_page_highlight_box(page, highlight, &box))
            continue;
        draw_box(cr, theme, page, highlight, &box);
        if (highlight->label && *highlight->label && tags.count < MAX_TAGS)
            draw_tag(cr, theme, page, highlight, &box, &tags);
    }
    cairo_restore(cr);
}
