#include "app/train/case-stage.h"

#include "app/traces/case-fit.h"
#include "app/traces/trace-view.h"
#include "app/train/case-montage.h"
#include "app/train/case-overlay.h"
#include "app/train/case-words.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

#define CONTEXT_S 20.0 /* how far from the case the reader may scroll */

typedef struct {
    TwTraceView *view;
    TwShownCase *shown;
} Pane;

struct _TwCaseStage {
    AdwBin parent_instance;
    GtkStack *stack, *other_stack;
    GtkWidget *pair;
    GtkLabel *own_title, *own_caption, *other_title, *other_caption;
    TwTraceView *whole_view, *own_view, *other_view;
    Pane whole, own, other;
    gboolean montage_chosen; /* by the reader, who then keeps it */
    gboolean fitting;
    TwCaseFit fit;
};

G_DEFINE_FINAL_TYPE(TwCaseStage, tw_case_stage, ADW_TYPE_BIN)

static void draw_overlay(cairo_t *cr, const TwTheme *theme, const TwPage *page, gpointer data)
{
    const Pane *pane = data;
    tw_case_overlay_draw(cr, theme, page, pane->shown);
}

/* An overlay costs a layer the size of the page, even when it draws nothing. */
static void pane_reveal(Pane *pane, gboolean revealed)
{
    tw_trace_view_set_overlay(pane->view, revealed && pane->shown ? draw_overlay : NULL, pane);
}

static double page_start_s(const Pane *pane, const TwShownCase *shown)
{
    double start_s = tw_trace_view_start_around(pane->view, (shown->span.start_s + shown->span.end_s) / 2);
    /* A page that starts on a whole second would cut a segment that fills it. */
    return MIN(start_s, shown->span.start_s);
}

static void pane_show(Pane *pane, TwShownCase *shown, gboolean revealed)
{
    g_autoptr(TwShownCase) before = pane->shown;
    pane->shown = shown ? tw_shown_case_ref(shown) : NULL;
    pane_reveal(pane, revealed);
    if (!shown) {
        tw_trace_view_set_highlight(pane->view, NULL);
        if (before)
            tw_trace_view_show(pane->view, NULL, 0);
        return;
    }
    TwHighlight box = {.start_s = shown->span.start_s,
                       .duration_s = shown->span.end_s - shown->span.start_s,
                       .channel = shown->line[0] ? shown->line : NULL,
                       .kind = TW_HIGHLIGHT_CASE};
    tw_trace_view_set_highlight(pane->view, &box);
    tw_trace_view_show(pane->view, shown->recording, page_start_s(pane, shown));
    tw_trace_view_set_range(pane->view, shown->span.start_s - CONTEXT_S, shown->span.end_s + CONTEXT_S);
}

TwTraceSettings *tw_case_stage_get_settings(TwCaseStage *self)
{
    return tw_trace_view_get_settings(self->whole_view);
}

/* The reader's choice stands for as long as the recordings allow it. */
static void fit_montage(TwCaseStage *self, Pane *pane, const TwShownCase *shown)
{
    TwTraceSettings *settings = tw_trace_view_get_settings(pane->view);
    const TwMontage *wanted = tw_trace_settings_get_montage(tw_case_stage_get_settings(self));
    if (!self->montage_chosen || tw_montage_for_opening(wanted, shown->recording) != wanted) {
        wanted = tw_case_montage(shown);
        self->montage_chosen &= pane != &self->whole;
    }
    if (tw_is_case_montage(wanted))
        tw_trace_settings_offer_montage(settings, wanted);
    self->fitting = TRUE;
    if (!g_str_equal(wanted->id, tw_trace_settings_get_montage(settings)->id))
        g_object_set(settings, "montage", wanted->id, NULL);
    self->fitting = FALSE;
}

static void on_montage_changed(TwCaseStage *self)
{
    if (self->fitting)
        return;
    self->montage_chosen = TRUE;
    if (self->own.shown)
        fit_montage(self, &self->own, self->own.shown);
    if (self->other.shown)
        fit_montage(self, &self->other, self->other.shown);
}

static void show_half(TwCaseStage *self, Pane *pane, TwShownCase *shown)
{
    if (pane->shown == shown)
        return;
    if (shown) {
        fit_montage(self, pane, shown);
        g_object_set(tw_trace_view_get_settings(pane->view), "page-length",
                     shown->scale == TW_SCALE_IED ? 4.0 : TW_SEGMENT_S, NULL);
    }
    pane_show(pane, shown, TRUE);
}

/* The whole page stays mapped beneath the pair, or it would drop the next case that it has drawn ahead. */
static void show_pair(TwCaseStage *self, gboolean shown)
{
    gtk_widget_set_visible(self->pair, shown);
    g_object_set(self->stack, "opacity", shown ? 0.0 : 1.0, "can-focus", !shown, "can-target", !shown, NULL);
}

void tw_case_stage_stop_comparing(TwCaseStage *self)
{
    show_pair(self, FALSE);
    gtk_stack_set_visible_child_name(self->stack, self->whole.shown ? "case" : "waiting");
    pane_show(&self->own, NULL, FALSE);
    pane_show(&self->other, NULL, FALSE);
    GtkLabel *labels[] = {self->own_title, self->own_caption, self->other_title, self->other_caption};
    for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
        gtk_label_set_text(labels[i], "");
}

gboolean tw_case_stage_is_comparing(TwCaseStage *self)
{
    return self->own.shown != NULL;
}

void tw_case_stage_show(TwCaseStage *self, TwShownCase *shown)
{
    if (shown) {
        fit_montage(self, &self->whole, shown);
        tw_case_fit_apply(&self->fit, tw_case_stage_get_settings(self), shown->needed);
    }
    pane_show(&self->whole, shown, FALSE);
    tw_case_stage_stop_comparing(self);
}

void tw_case_stage_take_focus(TwCaseStage *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self->whole_view)))
        gtk_widget_grab_focus(GTK_WIDGET(self->whole_view));
}

void tw_case_stage_prepare(TwCaseStage *self, const TwShownCase *shown)
{
    tw_trace_view_prepare(self->whole_view, shown->recording, page_start_s(&self->whole, shown));
}

void tw_case_stage_reveal(TwCaseStage *self)
{
    pane_reveal(&self->whole, TRUE);
}

static void set_title(GtkLabel *label, const char *name, const TwShownCase *shown)
{
    double score = shown->answer.standard.score;
    g_autofree char *standard = tw_describe_score(shown->scale, score);
    g_autofree char *text = g_strdup_printf("%s: %s", name, standard);
    gtk_label_set_text(label, text);
}

static const char *name_other(const TwShownCase *other)
{
    if (other->is_twin)
        return _("The same EEG, changed");
    if (other->eeg_case->origin == TW_ORIGIN_REAL)
        return _("A similar case");
    return other->eeg_case->origin == TW_ORIGIN_PLANTED ? _("A planted wave") : _("A simulated case");
}

void tw_case_stage_compare(TwCaseStage *self, TwShownCase *other)
{
    TwShownCase *shown = self->whole.shown;
    /* The two halves share their filters. */
    if (other && other->needed.notch_hz > 0 && shown->needed.notch_hz == 0)
        tw_case_fit_apply(&self->fit, tw_case_stage_get_settings(self),
                          (TwLegibility){other->needed.notch_hz, shown->needed.uv_per_mm});
    show_half(self, &self->own, shown);
    show_half(self, &self->other, other);
    set_title(self->own_title, _("This case"), shown);
    if (other) {
        set_title(self->other_title, name_other(other), other);
        g_autofree char *own = tw_describe_difference(shown, other);
        g_autofree char *theirs = tw_describe_difference(other, shown);
        gtk_label_set_text(self->own_caption, own);
        gtk_label_set_text(self->other_caption, theirs);
    }
    gtk_stack_set_visible_child_name(self->other_stack, other ? "case" : "waiting");
    show_pair(self, TRUE);
}

static void pane_init(Pane *pane, TwTraceView *view)
{
    pane->view = view;
    tw_trace_view_set_blind(view, TRUE);
}

static void tw_case_stage_init(TwCaseStage *self)
{
    static const char *const shared[] = {"sensitivity", "highpass", "lowpass", "notch"};
    gtk_widget_init_template(GTK_WIDGET(self));
    pane_init(&self->whole, self->whole_view);
    pane_init(&self->own, self->own_view);
    pane_init(&self->other, self->other_view);

    TwTraceSettings *settings = tw_case_stage_get_settings(self);
    for (guint i = 0; i < G_N_ELEMENTS(shared); i++) {
        g_object_bind_property(settings, shared[i], tw_trace_view_get_settings(self->own_view), shared[i],
                               G_BINDING_DEFAULT);
        g_object_bind_property(settings, shared[i], tw_trace_view_get_settings(self->other_view), shared[i],
                               G_BINDING_DEFAULT);
    }
    g_signal_connect_object(settings, "notify::montage", G_CALLBACK(on_montage_changed), self,
                            G_CONNECT_SWAPPED);
}

static void tw_case_stage_finalize(GObject *object)
{
    TwCaseStage *self = TW_CASE_STAGE(object);
    g_clear_pointer(&self->whole.shown, tw_shown_case_unref);
    g_clear_pointer(&self->own.shown, tw_shown_case_unref);
    g_clear_pointer(&self->other.shown, tw_shown_case_unref);
    G_OBJECT_CLASS(tw_case_stage_parent_class)->finalize(object);
}

void tw_case_stage_add_keys(TwCaseStage *self, GtkWidget *host)
{
    tw_trace_view_add_keys(self->whole_view, host);
}

static void tw_case_stage_class_init(TwCaseStageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = tw_case_stage_finalize;
    g_type_ensure(TW_TYPE_TRACE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/case-stage.ui");
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, stack);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, pair);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, other_stack);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, own_title);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, own_caption);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, other_title);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, other_caption);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, whole_view);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, own_view);
    gtk_widget_class_bind_template_child(widget_class, TwCaseStage, other_view);
}
