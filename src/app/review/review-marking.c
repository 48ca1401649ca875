/* Making, picking and changing marks on the page. */
#include "app/review/review-private.h"

#include "app/review/mark-editor.h"
#include "app/traces/view-keys.h"
#include "render/page-draw.h"

#include <glib/gi18n.h>
#include <math.h>

#define GRIP 5        /* pixels around an edge that count as on it */
#define TAG_HEIGHT 18 /* a span across all lines is picked by its top */

typedef struct {
    const TwPage *page;
    double x, y;
} Click;

void tw_review_view_close_popover(TwReviewView *self)
{
    if (!self->popover)
        return;
    GtkWidget *popover = GTK_WIDGET(g_steal_pointer(&self->popover));
    g_signal_handlers_disconnect_by_data(popover, self);
    gtk_widget_unparent(popover);
}

static gboolean remove_closed_popover(gpointer data)
{
    TwReviewView *self = data;
    if (self->popover && !gtk_widget_get_visible(GTK_WIDGET(self->popover))) {
        tw_review_view_close_popover(self);
        gtk_widget_grab_focus(GTK_WIDGET(self->traces));
    }
    return G_SOURCE_REMOVE;
}

/* A menu closes before its item is activated, and needs its parent until then. */
static void on_popover_closed(TwReviewView *self)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, remove_closed_popover, g_object_ref(self), g_object_unref);
}

static void show_popover(TwReviewView *self, GtkPopover *popover, GdkRectangle at)
{
    tw_review_view_stop_paging(self);
    tw_review_view_close_popover(self);
    self->popover = popover;
    gtk_widget_set_parent(GTK_WIDGET(popover), GTK_WIDGET(self->traces));
    gtk_popover_set_pointing_to(popover, &at);
    g_signal_connect_swapped(popover, "closed", G_CALLBACK(on_popover_closed), self);
    gtk_popover_popup(popover);
}

static gboolean is_on_page(TwReviewView *self, double start_s, double duration_s)
{
    double page_s = tw_trace_view_get_start(self->traces);
    double length_s = tw_trace_settings_get_style(tw_document_get_settings(self->document)).duration_s;
    return start_s + duration_s >= page_s && start_s < page_s + length_s;
}

static const TwMark *selected_on_page(TwReviewView *self)
{
    const TwMark *mark = tw_document_get_selected_mark(self->document);
    return mark && is_on_page(self, mark->onset_s, mark->duration_s) ? mark : NULL;
}

/* At the selection, or else at the middle of the page. Its texts are borrowed. */
static gboolean draft_mark(TwReviewView *self, TwMark *mark)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    const char *rater = tw_workspace_get_rater(tw_document_get_workspace(self->document));
    double start_s = tw_trace_view_get_start(self->traces);
    double end_s =
        fmin(start_s + tw_trace_settings_get_style(tw_document_get_settings(self->document)).duration_s,
             tw_recording_duration_s(tw_document_get_recording(self->document)));
    *mark = (TwMark){.onset_s = (start_s + end_s) / 2, .rater = *rater ? (char *)rater : NULL};
    if (!selection || !is_on_page(self, selection->start_s, selection->duration_s))
        return FALSE;
    mark->onset_s = round(1000 * selection->start_s) / 1000;
    mark->duration_s = round(1000 * selection->duration_s) / 1000;
    mark->channel = (char *)selection->channel;
    return TRUE;
}

static void edit(TwReviewView *self, const TwMark *mark)
{
    const TwPage *page = tw_trace_view_get_page(self->traces);
    cairo_rectangle_t box = {0};
    if (!page ||
        !tw_page_highlight_box(page, &(TwHighlight){mark->onset_s, mark->duration_s, mark->channel}, &box))
        box = (cairo_rectangle_t){gtk_widget_get_width(GTK_WIDGET(self->traces)) / 2.0, 0, 1, 1};
    if (page && box.height >= page->bottom - page->top)
        box.height = TAG_HEIGHT;
    GdkRectangle at = {(int)box.x, (int)box.y, MAX((int)box.width, 1), (int)box.height};
    show_popover(self, tw_mark_editor_new(self->document, mark), at);
}

static void add_mark(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwMark mark;
    draft_mark(data, &mark);
    edit(data, &mark);
}

static void edit_mark(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    if (!selected_on_page(self))
        tw_document_select_event(self->document, TW_LAYER_MARKS,
                                 tw_document_get_selected(self->document, TW_LAYER_MARKS));
    const TwMark *mark = tw_document_get_selected_mark(self->document);
    if (mark)
        edit(self, mark);
}

static void edit_or_add(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    (selected_on_page(self) ? edit_mark : add_mark)(NULL, NULL, self);
}

static void score_mark(GSimpleAction *action, GVariant *score, gpointer data)
{
    TwReviewView *self = data;
    TwMark draft;
    const TwMark *selected = selected_on_page(self);
    if (!selected && !draft_mark(self, &draft)) {
        tw_workspace_toast(tw_document_get_workspace(self->document),
                           _("Click a wave or a mark first, then give its score."));
        return;
    }
    g_autoptr(TwMark) mark = tw_mark_copy(selected ? selected : &draft);
    mark->score = g_variant_get_int32(score);
    tw_document_put_marks(self->document, &mark, 1);
}

static void delete_mark(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    /* What vanishes out of sight would go unnoticed. */
    if (!selected_on_page(self))
        tw_document_select_event(self->document, TW_LAYER_MARKS,
                                 tw_document_get_selected(self->document, TW_LAYER_MARKS));
    const TwMark *selected = tw_document_get_selected_mark(self->document);
    g_autofree char *id = selected ? g_strdup(selected->id) : NULL;
    if (id)
        tw_document_remove_mark(self->document, id);
}

static void undo(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    tw_document_undo(TW_REVIEW_VIEW(self)->document,
                     g_str_equal(g_action_get_name(G_ACTION(action)), "undo") ? -1 : 1);
}

static void unselect(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwReviewView *self = data;
    tw_review_view_stop_paging(self);
    tw_document_unselect(self->document);
    tw_trace_view_clear_picks(self->traces);
    gtk_widget_grab_focus(GTK_WIDGET(self->traces));
}

static void update_actions(TwReviewView *self)
{
    gboolean selected = tw_document_get_selected_mark(self->document) != NULL;
    tw_review_view_enable(self, "edit-mark", selected);
    tw_review_view_enable(self, "delete-mark", selected);
    tw_review_view_enable(self, "undo", tw_document_can_undo(self->document, -1));
    tw_review_view_enable(self, "redo", tw_document_can_undo(self->document, 1));
}

/* The smallest box under the pointer fits best. */
static double fit_click(const TwHighlight *event, gpointer data)
{
    const Click *click = data;
    cairo_rectangle_t box;
    if (!tw_page_highlight_box(click->page, event, &box) || click->x < box.x - GRIP ||
        click->x > box.x + box.width + GRIP || click->y < box.y || click->y > box.y + box.height)
        return INFINITY;
    gboolean tall = box.height >= click->page->bottom - click->page->top;
    gboolean inside = click->x > box.x + GRIP && click->x < box.x + box.width - GRIP && click->y > TAG_HEIGHT;
    return tall && inside ? INFINITY : (box.width + 1) * box.height;
}

static void show_context_menu(TwReviewView *self, const TwPage *page, double x, double y)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    double time_s = tw_page_time_at(page, CLAMP(x, page->left, page->right));
    int line = tw_page_line_at(page, x, y);
    gboolean in_selection =
        selection && time_s >= selection->start_s && time_s <= selection->start_s + selection->duration_s;
    if (!in_selection && !tw_document_get_selected_mark(self->document))
        tw_trace_view_set_selection(
            self->traces, &(TwHighlight){time_s, 0, line >= 0 ? page->lines[line].derivation->name : NULL});
    g_autoptr(GMenuModel) menu = tw_review_menu_load("context_menu");
    GtkWidget *popover = gtk_popover_menu_new_from_model(menu);
    g_object_set(popover, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
    show_popover(self, GTK_POPOVER(popover), (GdkRectangle){(int)x, (int)y, 1, 1});
}

static void on_pressed(TwReviewView *self, int n_presses, double x, double y)
{
    Click click = {tw_trace_view_get_page(self->traces), x, y};
    tw_review_view_stop_paging(self);
    if (click.page && x >= click.page->left && x <= click.page->right)
        tw_document_pick_event(self->document, fit_click, &click);
}

static void on_released(TwReviewView *self, int n_presses, double x, double y, GtkGestureSingle *gesture)
{
    const TwPage *page = tw_trace_view_get_page(self->traces);
    if (page && gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY)
        show_context_menu(self, page, x, y);
    else if (page && n_presses == 2 && x >= page->left && x <= page->right)
        edit_or_add(NULL, NULL, self);
}

/* The selection has become the mark. */
static void on_event_selected(TwReviewView *self)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    const TwMark *mark = tw_document_get_selected_mark(self->document);
    if (selection && mark && fabs(selection->start_s - mark->onset_s) < 1e-3)
        tw_trace_view_set_selection(self->traces, NULL);
}

/* A cursor or span placed away from the selected mark is the start of a new one. */
static void on_selection_changed(TwReviewView *self)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self->traces);
    const TwMark *mark = tw_document_get_selected_mark(self->document);
    double slack_s = 0.01 * tw_trace_settings_get_style(tw_document_get_settings(self->document)).duration_s;
    if (selection && mark &&
        (selection->duration_s > 0 || selection->start_s < mark->onset_s - slack_s ||
         selection->start_s > mark->onset_s + mark->duration_s + slack_s))
        tw_document_unselect(self->document);
}

void tw_review_view_init_marking(TwReviewView *self)
{
    static const GActionEntry entries[] = {
        {"add-mark", add_mark},
        {"edit-mark", edit_mark},
        {"mark", edit_or_add},
        {"score", score_mark, "i"},
        {"delete-mark", delete_mark},
        {"undo", undo},
        {"redo", undo},
        {"unselect", unselect},
    };
    static const TwViewKey keys[] = {
        {"Return|KP_Enter", "review.mark"}, {"Insert", "review.add-mark"},
        {"F2", "review.edit-mark"},         {"Delete|KP_Delete|BackSpace", "review.delete-mark"},
        {"<Control>z", "review.undo"},      {"<Control><Shift>z|<Control>y", "review.redo"},
        {"Escape", "review.unselect"},      {"1|KP_1", "review.score(1)"},
        {"2|KP_2", "review.score(2)"},      {"3|KP_3", "review.score(3)"},
        {"4|KP_4", "review.score(4)"},      {"5|KP_5", "review.score(5)"},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
    tw_view_keys_add(GTK_WIDGET(self), keys, G_N_ELEMENTS(keys));
    g_signal_connect_swapped(self->document, "highlights-changed", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(self->document, "event-selected", G_CALLBACK(on_event_selected), self);
    g_signal_connect_swapped(self->traces, "selection-changed", G_CALLBACK(on_selection_changed), self);

    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), self);
    gtk_widget_add_controller(GTK_WIDGET(self->traces), GTK_EVENT_CONTROLLER(click));
}
