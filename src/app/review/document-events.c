/* Layers of events, and moving among them. */
#include "app/review/document-private.h"

#include "app/detections/detections.h"
#include "app/shell/settings.h"

#include <math.h>

#define EDGE_SHARE 0.03 /* of a page: an event nearer its edge than this is hard to read */

/* Events are ordered by time, then by layer, then by index. */
typedef struct {
    double time_s;
    int layer;
    gint64 index;
} Place;

static TwLayer *layer_at(TwDocument *self, guint index)
{
    return &g_array_index(self->layers, TwLayer, index);
}

static int find_layer(TwDocument *self, const char *name)
{
    for (guint i = 0; i < self->layers->len; i++)
        if (g_strcmp0(layer_at(self, i)->name, name) == 0)
            return (int)i;
    return -1;
}

static double page_length_s(TwDocument *self)
{
    return tw_trace_settings_get_style(self->settings).duration_s;
}

const GArray *tw_document_get_layer(TwDocument *self, const char *layer)
{
    int index = find_layer(self, layer);
    return index >= 0 ? layer_at(self, index)->events : NULL;
}

int tw_document_get_selected(TwDocument *self, const char *layer)
{
    return self->selected_layer && g_str_equal(self->selected_layer, layer) ? (int)self->selected_index : -1;
}

static const TwHighlight *selected_event(TwDocument *self)
{
    const GArray *events = tw_document_get_layer(self, self->selected_layer);
    return events ? &g_array_index(events, TwHighlight, self->selected_index) : NULL;
}

/* The selection stays on the same event when its layer is replaced. */
static void carry_selection(TwDocument *self, const GArray *events)
{
    const TwHighlight *before = selected_event(self);
    gboolean found = FALSE;
    for (guint i = 0, wanted = self->selected_index; events && i < events->len; i++) {
        const TwHighlight *event = &g_array_index(events, TwHighlight, i);
        if (event->start_s == before->start_s && g_strcmp0(event->channel, before->channel) == 0 &&
            (!found || i == wanted)) {
            found = TRUE;
            self->selected_index = i;
        }
    }
    if (!found)
        self->selected_layer = NULL;
}

void tw_document_set_layer(TwDocument *self, const char *layer, const GArray *events)
{
    GArray *copy = events ? tw_highlights_new() : NULL;
    for (guint i = 0; events && i < events->len; i++)
        tw_highlights_add(copy, &g_array_index(events, TwHighlight, i));
    if (tw_document_get_selected(self, layer) >= 0)
        carry_selection(self, copy);
    TwLayer added = {g_intern_string(layer), copy};
    int index = find_layer(self, layer);
    if (index >= 0)
        g_array_remove_index(self->layers, index);
    if (copy)
        g_array_insert_val(self->layers, index >= 0 ? (guint)index : self->layers->len, added);
    g_signal_emit_by_name(self, "layers-changed");
    g_signal_emit_by_name(self, "highlights-changed");
}

void tw_document_clear_layers(TwDocument *self)
{
    self->selected_layer = NULL;
    g_array_set_size(self->layers, 0);
    g_array_set_size(self->pointed, 0);
}

void tw_document_reveal(TwDocument *self, double start_s, double duration_s)
{
    double length_s = page_length_s(self), edge_s = EDGE_SHARE * length_s, grain_s = length_s >= 4 ? 1 : 0.2;
    double shown_s = fmin(duration_s, length_s);
    if (start_s >= self->start_s + (duration_s < length_s / 2 ? edge_s : 0) &&
        start_s + shown_s <= self->start_s + length_s - edge_s)
        return;
    double centred_s = start_s - (length_s - shown_s) / 2, rounded_s = grain_s * round(centred_s / grain_s);
    gboolean holds_all = rounded_s <= start_s && rounded_s + length_s >= start_s + shown_s;
    tw_document_set_start(self, fmax(holds_all ? rounded_s : centred_s, 0));
}

void tw_document_go_to(TwDocument *self, double start_s, double duration_s, const char *channel)
{
    g_array_set_size(self->pointed, 0);
    tw_highlights_add(self->pointed, &(TwHighlight){start_s, duration_s, channel, .kind = TW_HIGHLIGHT_CASE});
    tw_document_reveal(self, start_s, duration_s);
    g_signal_emit_by_name(self, "highlights-changed");
}

void tw_document_select_in_place(TwDocument *self, const char *layer, guint index)
{
    self->selected_layer = g_intern_string(layer);
    self->selected_index = index;
    self->selected_page_s = self->start_s;
    g_signal_emit_by_name(self, "highlights-changed");
    g_signal_emit_by_name(self, "event-selected", g_intern_string(layer), index);
}

void tw_document_select_event(TwDocument *self, const char *layer, guint index)
{
    const GArray *events = tw_document_get_layer(self, layer);
    g_return_if_fail(events && index < events->len);
    const TwHighlight *event = &g_array_index(events, TwHighlight, index);
    tw_document_reveal(self, event->start_s, event->duration_s);
    events = tw_document_get_layer(self, layer); /* whoever heard of the move may have replaced it */
    if (events && index < events->len)
        tw_document_select_in_place(self, layer, index);
}

void tw_document_unselect(TwDocument *self)
{
    self->selected_layer = NULL;
    g_array_set_size(self->pointed, 0);
    g_signal_emit_by_name(self, "highlights-changed");
}

static int compare_places(Place a, Place b)
{
    if (a.time_s != b.time_s)
        return a.time_s < b.time_s ? -1 : 1;
    return a.layer != b.layer ? a.layer - b.layer : (a.index > b.index) - (a.index < b.index);
}

static Place present_place(TwDocument *self, int direction)
{
    const TwHighlight *event = selected_event(self);
    double end_s = self->start_s + page_length_s(self);
    if (event && (self->selected_page_s == self->start_s ||
                  (event->start_s >= self->start_s && event->start_s < end_s)))
        return (Place){event->start_s, find_layer(self, self->selected_layer), self->selected_index};
    return (Place){direction > 0 ? self->start_s : end_s, -1, 0};
}

gboolean tw_document_step_event(TwDocument *self, int direction)
{
    Place from = present_place(self, direction), best = {0, -1, 0};
    for (guint layer = 0; layer < self->layers->len; layer++) {
        const GArray *events = layer_at(self, layer)->events;
        for (guint i = 0; i < events->len; i++) {
            Place place = {g_array_index(events, TwHighlight, i).start_s, (int)layer, i};
            if (direction * compare_places(place, from) > 0 &&
                (best.layer < 0 || direction * compare_places(place, best) < 0))
                best = place;
        }
    }
    if (best.layer >= 0)
        tw_document_select_event(self, layer_at(self, best.layer)->name, (guint)best.index);
    return best.layer >= 0;
}

static gboolean touches(const TwHighlight *event, double start_s, double end_s)
{
    return event->start_s <= end_s && event->start_s + event->duration_s >= start_s;
}

/* A reader may want to look before the engine points. */
static gboolean is_hidden(TwDocument *self, const TwLayer *layer)
{
    return !self->shows_detections && g_str_equal(layer->name, TW_DETECTIONS_LAYER);
}

void tw_document_heed_preferences(TwDocument *self)
{
    self->shows_detections = g_settings_get_boolean(tw_settings("review"), "show-detections");
    g_signal_emit_by_name(self, "layers-changed");
    g_signal_emit_by_name(self, "highlights-changed");
}

void tw_document_pick_event(TwDocument *self, TwEventFit fits, gpointer data)
{
    double best = INFINITY, end_s = self->start_s + page_length_s(self);
    Place place = {0, -1, 0};
    for (guint layer = 0; layer < self->layers->len; layer++) {
        const GArray *events = layer_at(self, layer)->events;
        for (guint i = 0; i < events->len; i++) {
            const TwHighlight *event = &g_array_index(events, TwHighlight, i);
            double fit = touches(event, self->start_s, end_s) && !is_hidden(self, layer_at(self, layer))
                             ? fits(event, data)
                             : INFINITY;
            if (fit < best) {
                best = fit;
                place = (Place){event->start_s, (int)layer, i};
            }
        }
    }
    if (place.layer >= 0)
        tw_document_select_in_place(self, layer_at(self, place.layer)->name, (guint)place.index);
    else
        tw_document_unselect(self);
}

GArray *tw_document_highlights(TwDocument *self, double start_s, double end_s)
{
    GArray *shown = tw_highlights_new();
    if (self->pointed->len > 0 && touches((TwHighlight *)self->pointed->data, start_s, end_s))
        tw_highlights_add(shown, (TwHighlight *)self->pointed->data);
    for (guint i = 0; i < self->layers->len; i++) {
        const TwLayer *layer = layer_at(self, i);
        for (guint index = 0; index < layer->events->len; index++) {
            TwHighlight event = g_array_index(layer->events, TwHighlight, index);
            event.selected |= layer->name == self->selected_layer && index == self->selected_index;
            if (touches(&event, start_s, end_s) && (event.selected || !is_hidden(self, layer)))
                tw_highlights_add(shown, &event);
        }
    }
    return shown;
}
