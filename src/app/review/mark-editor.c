#include "app/review/mark-editor.h"

#include "render/selection.h"
#include "render/text.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>

struct _TwMarkEditor {
    GtkPopover parent;
    GtkLabel *place_label;
    GtkEditable *text_entry;
    GtkFlowBox *phrases;
    GtkCheckButton *channel_check;
    GtkWidget *delete_button;
    TwDocument *document;
    TwMark *mark;
};

G_DEFINE_FINAL_TYPE(TwMarkEditor, tw_mark_editor, GTK_TYPE_POPOVER)

static void save(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwMarkEditor *self = data;
    g_autoptr(TwMark) mark = tw_mark_copy(self->mark);
    g_free(mark->text);
    mark->text = g_strstrip(g_strdup(gtk_editable_get_text(self->text_entry)));
    if (!*mark->text)
        g_clear_pointer(&mark->text, g_free);
    if (!gtk_check_button_get_active(self->channel_check))
        g_clear_pointer(&mark->channel, g_free);
    gtk_popover_popdown(GTK_POPOVER(self));
    tw_document_put_marks(self->document, &mark, 1);
}

static void save_on_enter(TwMarkEditor *self)
{
    save(NULL, NULL, self);
}

static void use_phrase(GSimpleAction *action, GVariant *phrase, gpointer data)
{
    gtk_editable_set_text(TW_MARK_EDITOR(data)->text_entry, g_variant_get_string(phrase, NULL));
    save(NULL, NULL, data);
}

static void set_score(GSimpleAction *action, GVariant *score, gpointer data)
{
    TW_MARK_EDITOR(data)->mark->score = g_variant_get_int32(score);
    g_simple_action_set_state(action, score);
}

static void delete_mark(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    TwMarkEditor *self = data;
    gtk_popover_popdown(GTK_POPOVER(self));
    tw_document_remove_mark(self->document, self->mark->id);
}

static void add_phrases(TwMarkEditor *self)
{
    static const char *const phrases[] = {N_("Spike"),       N_("Sharp wave"), N_("Slowing"),
                                          N_("Seizure"),     N_("Artifact"),   N_("Eyes open"),
                                          N_("Eyes closed"), N_("Drowsy"),     N_("Sleep")};
    for (gsize i = 0; i < G_N_ELEMENTS(phrases); i++) {
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "label", _(phrases[i]), "action-target",
                         g_variant_new_string(_(phrases[i])), "action-name", "mark.phrase", NULL);
        gtk_flow_box_append(self->phrases, button);
        gtk_widget_set_focusable(gtk_widget_get_parent(button), FALSE);
    }
}

GtkPopover *tw_mark_editor_new(TwDocument *document, const TwMark *mark)
{
    static const GActionEntry entries[] = {{"save", save},
                                           {"phrase", use_phrase, "s"},
                                           {"score", NULL, "i", "0", set_score},
                                           {"delete", delete_mark}};
    TwMarkEditor *self = g_object_new(TW_TYPE_MARK_EDITOR, NULL);
    self->document = g_object_ref(document);
    self->mark = tw_mark_copy(mark);
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), self);
    g_action_group_change_action_state(G_ACTION_GROUP(actions), "score", g_variant_new_int32(mark->score));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "mark", G_ACTION_GROUP(actions));
    add_phrases(self);

    g_autofree char *onset = tw_format_elapsed(mark->onset_s, 2);
    g_autofree char *duration = mark->duration_s > 0 ? tw_format_duration(mark->duration_s) : NULL;
    g_autofree char *place = g_strjoin(" · ", onset, duration, NULL);
    g_autofree char *only = mark->channel ? g_strdup_printf(_("Only on %s"), mark->channel) : NULL;
    gtk_label_set_text(self->place_label, place);
    gtk_editable_set_text(self->text_entry, mark->text ? mark->text : "");
    g_object_set(self->channel_check, "label", only, "active", only != NULL, "visible", only != NULL, NULL);
    gtk_widget_set_visible(self->delete_button, mark->id[0] != '\0');
    return GTK_POPOVER(self);
}

static void finalize(GObject *object)
{
    TwMarkEditor *self = TW_MARK_EDITOR(object);
    g_object_unref(self->document);
    tw_mark_free(self->mark);
    G_OBJECT_CLASS(tw_mark_editor_parent_class)->finalize(object);
}

static void tw_mark_editor_class_init(TwMarkEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/mark-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TwMarkEditor, place_label);
    gtk_widget_class_bind_template_child(widget_class, TwMarkEditor, text_entry);
    gtk_widget_class_bind_template_child(widget_class, TwMarkEditor, phrases);
    gtk_widget_class_bind_template_child(widget_class, TwMarkEditor, channel_check);
    gtk_widget_class_bind_template_child(widget_class, TwMarkEditor, delete_button);
}

static void tw_mark_editor_init(TwMarkEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    /* A default button would take a quarter of a second, and the next key would land in the text. */
    g_signal_connect_swapped(self->text_entry, "activate", G_CALLBACK(save_on_enter), self);
}
