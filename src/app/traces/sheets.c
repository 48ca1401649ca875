#include "app/traces/sheets.h"

#include "app/shell/job.h"
#include "app/traces/canvas.h"
#include "render/page-draw.h"

struct TwSheets {
    GPtrArray *ready;   /* TwSheet, oldest first */
    GPtrArray *waiting; /* TwSheet not yet drawn */
    TwSheet *drawing;   /* owned by the job */
    GCancellable *job;
};

static TwSheet *sheet_new(const TwSheetOrder *order)
{
    TwSheet *sheet = g_rc_box_new0(TwSheet);
    sheet->order = *order;
    tw_recording_ref(order->recording);
    g_ptr_array_ref(order->derivations);
    g_hash_table_ref(order->style.own_uv_per_mm);
    return sheet;
}

static void clear_sheet(gpointer data)
{
    TwSheet *sheet = data;
    g_clear_pointer(&sheet->node, gsk_render_node_unref);
    g_clear_pointer(&sheet->image, cairo_surface_destroy);
    g_clear_pointer(&sheet->page, tw_page_free);
    g_clear_error(&sheet->error);
    g_hash_table_unref(sheet->order.style.own_uv_per_mm);
    g_ptr_array_unref(sheet->order.derivations);
    tw_recording_unref(sheet->order.recording);
}

static void release_sheet(gpointer sheet)
{
    g_rc_box_release_full(sheet, clear_sheet);
}

static gboolean answers(gconstpointer sheet, gconstpointer order)
{
    const TwSheetOrder *a = &((const TwSheet *)sheet)->order, *b = order;
    return a->recording == b->recording && a->start_s == b->start_s && a->width == b->width &&
           a->height == b->height && a->scale == b->scale && a->theme == b->theme &&
           a->style.origin_s == b->style.origin_s && a->style.first_line == b->style.first_line;
}

/* On the main thread, since each thread's heap would otherwise keep freed images of its own. */
static TwSheet *with_image(TwSheet *sheet)
{
    sheet->image = tw_page_image_new(sheet->order.width, sheet->order.height, sheet->order.scale);
    return sheet;
}

static gboolean draw_traces(gpointer data, const TwProgress *progress, GError **error)
{
    TwSheet *sheet = data;
    const TwSheetOrder *order = &sheet->order;
    sheet->page = tw_page_new(order->recording, order->derivations, order->start_s, &order->style,
                              order->width, order->height, &sheet->error);
    if (sheet->page)
        tw_page_rasterise(sheet->image, order->theme, sheet->page, order->scale);
    return TRUE;
}

/* Text is drawn on the main thread, whose fonts are loaded already. */
static void finish(TwSheets *sheets, TwSheet *sheet)
{
    if (sheet->page) {
        cairo_t *cr = cairo_create(sheet->image);
        tw_page_draw_labels(cr, sheet->order.theme, sheet->page);
        cairo_destroy(cr);
        sheet->node =
            tw_image_node_new(g_steal_pointer(&sheet->image), sheet->order.width, sheet->order.height);
    }
    if (sheets->ready->len > TW_MAX_SHEETS)
        g_ptr_array_remove_index(sheets->ready, 0);
    g_ptr_array_add(sheets->ready, sheet);
}

static void draw_next(TwSheets *sheets);

static void on_drawn(gpointer owner, gpointer data, const GError *error)
{
    TwSheets *sheets = owner;
    TwSheet *sheet = g_steal_pointer(&sheets->drawing);
    if (sheet->page && !g_ptr_array_find_with_equal_func(sheets->ready, &sheet->order, answers, NULL))
        finish(sheets, g_rc_box_acquire(sheet));
    draw_next(sheets);
}

static void draw_next(TwSheets *sheets)
{
    static const TwJob job = {.work = draw_traces, .done = on_drawn, .free_data = release_sheet};
    if (sheets->drawing || sheets->waiting->len == 0)
        return;
    sheets->drawing = with_image(g_ptr_array_steal_index(sheets->waiting, 0));
    tw_job_start(&job, sheets, &sheets->job, sheets->drawing);
}

TwSheets *tw_sheets_new(void)
{
    TwSheets *sheets = g_new0(TwSheets, 1);
    sheets->ready = g_ptr_array_new_with_free_func(release_sheet);
    sheets->waiting = g_ptr_array_new_with_free_func(release_sheet);
    return sheets;
}

void tw_sheets_clear(TwSheets *sheets)
{
    tw_job_cancel(&sheets->job);
    sheets->drawing = NULL;
    g_ptr_array_set_size(sheets->ready, 0);
    g_ptr_array_set_size(sheets->waiting, 0);
}

void tw_sheets_free(TwSheets *sheets)
{
    tw_sheets_clear(sheets);
    g_ptr_array_unref(sheets->ready);
    g_ptr_array_unref(sheets->waiting);
    g_free(sheets);
}

const TwSheet *tw_sheets_get(TwSheets *sheets, const TwSheetOrder *order)
{
    guint index = 0;
    if (g_ptr_array_find_with_equal_func(sheets->ready, order, answers, &index))
        return sheets->ready->pdata[index];
    TwSheet *sheet = with_image(sheet_new(order));
    draw_traces(sheet, NULL, NULL);
    finish(sheets, sheet);
    return sheet;
}

void tw_sheets_keep(TwSheets *sheets, const TwSheetOrder *orders, guint n_orders)
{
    g_autoptr(GPtrArray) before = sheets->ready;
    sheets->ready = g_ptr_array_new_with_free_func(release_sheet);
    g_ptr_array_set_size(sheets->waiting, 0);
    for (const TwSheetOrder *order = orders; order < orders + n_orders; order++) {
        guint index = 0;
        if (g_ptr_array_find_with_equal_func(before, order, answers, &index))
            g_ptr_array_add(sheets->ready, g_ptr_array_steal_index(before, index));
        else if (!(sheets->drawing && answers(sheets->drawing, order)) &&
                 !g_ptr_array_find_with_equal_func(sheets->ready, order, answers, NULL) &&
                 !g_ptr_array_find_with_equal_func(sheets->waiting, order, answers, NULL))
            g_ptr_array_add(sheets->waiting, sheet_new(order));
    }
    draw_next(sheets);
}
