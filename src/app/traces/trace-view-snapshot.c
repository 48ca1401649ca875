#include "app/traces/trace-view-private.h"

#include "render/page-draw.h"
#include "render/selection.h"
#include "render/text.h"

#include <glib/gi18n.h>
#include <math.h>

static void draw_notice(cairo_t *cr, const TwSheetOrder *order, const char *text)
{
    TwTextStyle style = {
        .size = 15, .align_x = 0.5, .align_y = 0.5, .max_width = 0.7 * order->width, .wrap = TRUE};
    tw_set_colour(cr, order->theme->background);
    cairo_paint(cr);
    tw_set_colour(cr, order->theme->dim);
    tw_text_draw(cr, style, order->width / 2.0, order->height / 2.0, text);
}

static void draw_pick(cairo_t *cr, const TwTheme *theme, const TwPage *page, int line)
{
    double half = fmin(floor(page->pitch / 2), 11);
    tw_rounded_rectangle(cr, 2.5, page->lines[line].baseline - half, page->left - 5, 2 * half, 5);
    tw_set_colour(cr, tw_colour_faded(theme->accent, 0.15));
    cairo_fill_preserve(cr);
    tw_set_colour(cr, theme->accent);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void draw_over(TwTraceView *self, cairo_t *cr, const TwTheme *theme, const TwPage *page)
{
    tw_page_draw_highlights(cr, theme, page, self->highlights);
    if (self->overlay) {
        cairo_save(cr);
        cairo_rectangle(cr, page->left, page->top, page->right - page->left, page->bottom - page->top);
        cairo_clip(cr);
        self->overlay(cr, theme, page, self->overlay_data);
        cairo_restore(cr);
        cairo_new_path(cr);
    }
    int picked = tw_page_find_line(page, self->picked_line);
    if (picked >= 0)
        draw_pick(cr, theme, page, picked);
    const TwHighlight *selection = tw_trace_view_get_selection(self);
    if (selection) {
        int line = tw_page_find_line(page, selection->channel);
        tw_selection_draw(cr, theme, page, selection, line,
                          line >= 0 ? tw_trace_view_get_caliper(self) : NULL);
    }
}

/* A drawing costs by its bounds, however little of them it covers. */
static graphene_rect_t inked_bounds(TwTraceView *self, const TwSheet *sheet)
{
    cairo_surface_t *trial = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, NULL);
    cairo_t *cr = cairo_create(trial);
    draw_over(self, cr, sheet->order.theme, sheet->page);
    cairo_destroy(cr);
    cairo_rectangle_t ink;
    cairo_recording_surface_ink_extents(trial, &ink.x, &ink.y, &ink.width, &ink.height);
    cairo_surface_destroy(trial);
    return GRAPHENE_RECT_INIT(floor(ink.x) - 2, floor(ink.y) - 2, ceil(ink.width) + 4, ceil(ink.height) + 4);
}

/* Not from within a frame, since whoever hears of it may change the window. */
static gboolean tell_failure(gpointer data)
{
    TwTraceView *self = data;
    const TwSheet *sheet = gtk_widget_get_mapped(data) ? tw_trace_view_get_sheet(self) : NULL;
    g_autoptr(GError) error = sheet && sheet->error ? g_error_copy(sheet->error) : NULL;
    if (error)
        g_signal_emit_by_name(self, "failed", error);
    return G_SOURCE_REMOVE;
}

void tw_trace_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    TwTraceView *self = TW_TRACE_VIEW(widget);
    const TwSheet *sheet = tw_trace_view_get_sheet(self);
    if (!sheet)
        return;
    gboolean has_traces = sheet->page && sheet->page->n_lines > 0;
    if (has_traces) {
        gtk_snapshot_append_node(snapshot, sheet->node);
        tw_trace_view_prepare_soon(self);
        if (self->highlights->len == 0 && self->selection->len == 0 && !self->overlay && !self->picked_line)
            return;
    }
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, sheet->order.width, sheet->order.height);
    if (has_traces && !self->overlay)
        bounds = inked_bounds(self, sheet);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    if (has_traces)
        draw_over(self, cr, sheet->order.theme, sheet->page);
    else if (sheet->error)
        draw_notice(cr, &sheet->order, sheet->error->message);
    else if (tw_recording_n_signals(self->recording) == 0)
        draw_notice(cr, &sheet->order, _("This file holds annotations, but no signals."));
    else
        draw_notice(cr, &sheet->order,
                    _("This recording lacks the electrodes of this montage. Press M for the next one."));
    cairo_destroy(cr);
    if (sheet->error && !self->failure_told) {
        self->failure_told = TRUE;
        g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, tell_failure, g_object_ref(self), g_object_unref);
    }
}
