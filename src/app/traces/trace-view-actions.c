/* The actions "traces.*". Each takes a direction: 1 for later, longer or further down, and -1. */
#include "app/traces/trace-view-private.h"

#include "app/traces/view-keys.h"

#include <math.h>

#define CURSOR_STEPS 250 /* across a page */

typedef void (*StepFunc)(TwTraceView *self, int direction);

void tw_trace_view_pick_line(TwTraceView *self, const char *name)
{
    g_free(self->picked_line);
    self->picked_line = g_strdup(name);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void tw_trace_view_scroll_lines(TwTraceView *self, int by)
{
    const TwPage *page = tw_trace_view_get_page(self);
    if (!page)
        return;
    self->first_line = MAX((int)page->style.first_line + by, 0);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void tw_trace_view_step_sensitivity(TwTraceView *self, int direction)
{
    double for_all = tw_trace_settings_get_style(self->settings).uv_per_mm;
    const TwPage *page = self->picked_line ? tw_trace_view_get_page(self) : NULL;
    int line = page ? tw_page_find_line(page, self->picked_line) : -1;
    if (line < 0) {
        g_object_set(self->settings, "sensitivity", tw_sensitivity_step(for_all, direction), NULL);
        return;
    }
    double own = tw_sensitivity_step(page->lines[line].uv_per_mm, direction);
    gboolean rejoins = own == for_all && page->lines[line].derivation->kind == TW_SIGNAL_EEG;
    tw_trace_settings_set_line_sensitivity(self->settings, self->picked_line, rejoins ? 0 : own);
}

static void step_page(TwTraceView *self, int direction)
{
    tw_trace_view_move(self, direction * self->length_s);
}

static void step_second(TwTraceView *self, int direction)
{
    tw_trace_view_move(self, direction * (self->length_s > 2 ? 1 : 0.2));
}

static void step_to_end(TwTraceView *self, int direction)
{
    tw_trace_view_set_start(self, direction * INFINITY);
}

/* Passes over those that would leave the page empty. */
static void step_montage(TwTraceView *self, int direction)
{
    guint untried = tw_trace_settings_list_montages(self->settings)->len;
    do
        tw_trace_settings_step_montage(self->settings, direction);
    while (self->derivations->len == 0 && --untried > 0);
}

static void step_length(TwTraceView *self, int direction)
{
    tw_trace_settings_step_page_length(self->settings, direction);
}

static void step_highpass(TwTraceView *self, int direction)
{
    tw_trace_settings_step_filter(self->settings, "highpass", tw_highpass_choices_hz, direction);
}

static void step_lowpass(TwTraceView *self, int direction)
{
    tw_trace_settings_step_filter(self->settings, "lowpass", tw_lowpass_choices_hz, direction);
}

static void step_notch(TwTraceView *self, int direction)
{
    tw_trace_settings_step_filter(self->settings, "notch", tw_notch_choices_hz, direction);
}

static void step_lines(TwTraceView *self, int direction)
{
    const TwPage *page = tw_trace_view_get_page(self);
    if (page)
        tw_trace_view_scroll_lines(self, direction * MAX((int)page->n_lines - 1, 1));
}

/* Past either end, no line is picked. The selection follows the pick. */
static void step_pick(TwTraceView *self, int direction)
{
    const TwPage *page = tw_trace_view_get_page(self);
    if (!page)
        return;
    int first = (int)page->style.first_line, shown = (int)page->n_lines;
    int line = tw_page_find_line(page, self->picked_line);
    line = line >= 0 ? line + direction : direction > 0 ? 0 : shown - 1;
    gboolean exists = first + line >= 0 && first + line < (int)self->derivations->len;
    tw_trace_view_pick_line(self,
                            exists ? ((TwDerivation *)self->derivations->pdata[first + line])->name : NULL);
    if (exists && (line < 0 || line >= shown))
        tw_trace_view_scroll_lines(self, 2 * direction);
    gtk_widget_grab_focus(GTK_WIDGET(self));

    const TwHighlight *selection = tw_trace_view_get_selection(self);
    if (selection)
        tw_trace_view_set_selection(
            self, &(TwHighlight){selection->start_s, selection->duration_s, self->picked_line});
}

static void move_cursor(TwTraceView *self, int direction, gboolean extend)
{
    const TwHighlight *selection = tw_trace_view_get_selection(self);
    double time_s = self->start_s + self->length_s / 2;
    const char *channel = selection ? selection->channel : self->picked_line;
    if (selection) {
        double end_s = selection->start_s + selection->duration_s;
        gboolean anchored_at_end = fabs(self->anchor_s - end_s) < 1e-6;
        double free_end_s = anchored_at_end ? selection->start_s : end_s;
        self->anchor_s = anchored_at_end ? end_s : selection->start_s;
        if (free_end_s >= self->start_s && free_end_s <= self->start_s + self->length_s)
            time_s = free_end_s + direction * self->length_s / CURSOR_STEPS;
        else
            extend = FALSE;
    }
    if (time_s < self->start_s || time_s > self->start_s + self->length_s)
        step_second(self, direction);
    time_s = CLAMP(time_s, self->start_s,
                   fmin(self->start_s + self->length_s, tw_recording_duration_s(self->recording)));
    if (!extend || !selection)
        self->anchor_s = time_s;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    tw_trace_view_select_to(self, channel, time_s);
}

static void step_cursor(TwTraceView *self, int direction)
{
    move_cursor(self, direction, FALSE);
}

static void step_span(TwTraceView *self, int direction)
{
    move_cursor(self, direction, TRUE);
}

static const struct {
    const char *name;
    StepFunc step;
    const char *back_keys, *forward_keys;
} steps[] = {
    {"page", step_page, "Page_Up|KP_Page_Up", "Page_Down|KP_Page_Down"},
    {"second", step_second, "Left|KP_Left", "Right|KP_Right"},
    {"end", step_to_end, "Home|KP_Home", "End|KP_End"},
    {"sensitivity", tw_trace_view_step_sensitivity, "Up|KP_Up", "Down|KP_Down"},
    {"montage", step_montage, "<Shift>m", "m"},
    {"length", step_length, "minus|KP_Subtract", "plus|equal|KP_Add"},
    {"highpass", step_highpass, "<Shift>F3", "F3"},
    {"lowpass", step_lowpass, "<Shift>F4", "F4"},
    {"notch", step_notch, "<Shift>F5", "F5"},
    {"lines", step_lines, "<Shift>Page_Up", "<Shift>Page_Down"},
    {"pick", step_pick, "<Control>Up", "<Control>Down"},
    {"cursor", step_cursor, "<Shift>Left", "<Shift>Right"},
    {"span", step_span, "<Control><Shift>Left", "<Control><Shift>Right"},
};

static void on_step(GAction *action, GVariant *direction, TwTraceView *self)
{
    for (gsize i = 0; self->recording && i < G_N_ELEMENTS(steps); i++)
        if (g_str_equal(steps[i].name, g_action_get_name(action)))
            steps[i].step(self, g_variant_get_int32(direction));
}

void tw_trace_view_add_keys(TwTraceView *self, GtkWidget *host)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    TwViewKey keys[2 * G_N_ELEMENTS(steps)];
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(steps[i].name, G_VARIANT_TYPE_INT32);
        g_signal_connect_object(action, "activate", G_CALLBACK(on_step), self, 0);
        g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
        g_ptr_array_add(names, g_strdup_printf("traces.%s(-1)", steps[i].name));
        g_ptr_array_add(names, g_strdup_printf("traces.%s(1)", steps[i].name));
        keys[2 * i] = (TwViewKey){steps[i].back_keys, names->pdata[2 * i]};
        keys[2 * i + 1] = (TwViewKey){steps[i].forward_keys, names->pdata[2 * i + 1]};
    }
    gtk_widget_insert_action_group(host, "traces", G_ACTION_GROUP(group));
    tw_view_keys_add(host, keys, G_N_ELEMENTS(keys));
}
