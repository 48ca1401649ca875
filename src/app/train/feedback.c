#include "app/train/feedback.h"

#include "app/traces/canvas.h"
#include "app/train/answer-draw.h"
#include "app/train/case-words.h"
#include "app/train/explanation.h"
#include "render/ied-cues.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

struct _TwFeedback {
    AdwBin parent_instance;
    GtkWidget *verdict_box;
    GtkImage *verdict_icon;
    GtkLabel *verdict, *standard, *source, *hint, *origin;
    GtkDrawingArea *ruler, *reasons;

    TwShownCase *shown, *other;
    const TwAnswer *answer;
    double score, record_score;
    const char *lesson;
};

G_DEFINE_FINAL_TYPE(TwFeedback, tw_feedback, ADW_TYPE_BIN)

static void draw_ruler(cairo_t *cr, const TwTheme *theme, double width, double height G_GNUC_UNUSED,
                       gpointer data)
{
    TwFeedback *self = data;
    if (self->answer)
        tw_draw_ruler(cr, theme, self->shown->scale, self->answer, self->score, self->record_score, width);
}

static void draw_reasons(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data)
{
    TwFeedback *self = data;
    if (!self->answer)
        return;
    if (self->shown->scale == TW_SCALE_IED)
        tw_draw_ied_cues(cr, &self->answer->evidence.event, theme, width, height);
    else
        tw_draw_background_reasons(cr, theme, self->answer, self->other ? &self->other->answer : NULL, width,
                                   height);
}

static void set_text(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), *text != '\0');
}

static void describe(GtkDrawingArea *area, const char *text)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    gtk_widget_queue_draw(GTK_WIDGET(area));
}

void tw_feedback_clear(TwFeedback *self)
{
    GtkLabel *labels[] = {self->verdict, self->standard, self->source, self->hint, self->origin};
    for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
        set_text(labels[i], "");
    describe(self->ruler, "");
    describe(self->reasons, "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->ruler), NULL);
    gtk_widget_hide(self->verdict_box);
    self->answer = NULL;
    self->lesson = NULL;
    g_clear_pointer(&self->shown, tw_shown_case_unref);
    g_clear_pointer(&self->other, tw_shown_case_unref);
}

static void show_verdict(TwFeedback *self, TwVerdict verdict)
{
    gtk_widget_set_css_classes(self->verdict_box,
                               (const char *[]){"horizontal", tw_verdict_style(verdict), NULL});
    gtk_image_set_from_icon_name(self->verdict_icon, tw_verdict_icon(verdict));
    set_text(self->verdict, tw_verdict_title(verdict));
    gtk_widget_show(self->verdict_box);
}

static void describe_drawings(TwFeedback *self)
{
    const TwScaleInfo *info = tw_scale_info(self->shown->scale);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint cue = 0; cue < info->n_cues; cue++) {
        g_autofree char *measured = tw_describe_cue(self->shown->scale, &self->answer->evidence, cue);
        g_string_append_printf(text, "%s: %s. ", _(info->cues[cue].title), measured);
    }
    describe(self->reasons, text->str);
    g_string_printf(text, _("Standard %.1f–%.1f"), self->answer->low, self->answer->high);
    if (isfinite(self->record_score)) {
        g_string_append(text, ". ");
        g_string_append_printf(text, _("Whole record %.1f"), self->record_score);
    }
    describe(self->ruler, text->str);
    if (self->answer->high > self->answer->low)
        gtk_widget_set_tooltip_text(
            GTK_WIDGET(self->ruler),
            self->answer->standard.source == TW_STANDARD_PANEL
                ? _("The band is the spread of the raters’ scores.")
                : _("The function was made for whole records, so for five seconds it gives a range."));
}

void tw_feedback_show(TwFeedback *self, TwShownCase *shown, double score, gboolean of_record)
{
    TwShownCase *kept = tw_shown_case_ref(shown);
    tw_feedback_clear(self);
    self->shown = kept;
    self->answer = of_record ? shown->record : &shown->answer;
    self->score = score;
    self->record_score = of_record ? NAN : shown->eeg_case->record_score;

    if (isfinite(score))
        show_verdict(self, tw_verdict(shown->scale, score, &self->answer->standard));
    g_autofree char *words = tw_describe_score(shown->scale, self->answer->standard.score);
    g_autofree char *standard =
        of_record ? g_strdup_printf(_("Your mean: %.1f. The five together: %s"), score, words)
                  : g_strdup_printf(_("Standard: %s"), words);
    g_autofree char *source = g_strdup_printf(_("Source: %s."), self->answer->source);
    g_autofree char *origin = tw_describe_origin(shown);
    set_text(self->standard, standard);
    set_text(self->source, source);
    set_text(self->origin, origin);
    g_autofree char *hint = tw_explain(shown, self->answer, score, &self->lesson);
    set_text(self->hint, hint);
    gtk_drawing_area_set_content_height(self->reasons, shown->scale == TW_SCALE_IED ? 330 : 260);
    describe_drawings(self);
}

void tw_feedback_set_other(TwFeedback *self, TwShownCase *other)
{
    g_clear_pointer(&self->other, tw_shown_case_unref);
    self->other = other ? tw_shown_case_ref(other) : NULL;
    gtk_widget_queue_draw(GTK_WIDGET(self->reasons));
}

char *tw_feedback_summarise(TwFeedback *self)
{
    g_autofree char *text =
        g_strjoin("\n", gtk_label_get_text(self->verdict), gtk_label_get_text(self->standard),
                  gtk_label_get_text(self->hint), NULL);
    return g_strdup(g_strstrip(text));
}

const char *tw_feedback_lesson(TwFeedback *self)
{
    return self->lesson;
}

static void tw_feedback_init(TwFeedback *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_content_height(self->ruler, TW_RULER_HEIGHT);
    tw_canvas_attach(self->ruler, draw_ruler, self);
    tw_canvas_attach(self->reasons, draw_reasons, self);
}

static void tw_feedback_finalize(GObject *object)
{
    TwFeedback *self = TW_FEEDBACK(object);
    g_clear_pointer(&self->shown, tw_shown_case_unref);
    g_clear_pointer(&self->other, tw_shown_case_unref);
    G_OBJECT_CLASS(tw_feedback_parent_class)->finalize(object);
}

static void tw_feedback_class_init(TwFeedbackClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = tw_feedback_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/feedback.ui");
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, verdict_box);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, verdict_icon);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, verdict);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, standard);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, source);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, hint);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, origin);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, ruler);
    gtk_widget_class_bind_template_child(widget_class, TwFeedback, reasons);
}
