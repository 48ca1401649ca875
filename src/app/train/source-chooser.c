#include "app/train/source-chooser.h"

#include "runtime/runtime.h"

#include <glib/gi18n.h>

struct _TwSourceChooser {
    AdwBin parent_instance;
    GtkToggleButton *own;
    GtkWidget *folder_row;
    GtkDropDown *folders;
    GtkCheckButton *planted;
    GtkLabel *source_text;

    GArray *collections; /* TwCollection, in the order of `folders` */
    TwExerciseChoice exercise;
};

G_DEFINE_FINAL_TYPE(TwSourceChooser, tw_source_chooser, ADW_TYPE_BIN)

/* An exercise with a screen of its own draws on every recording. */
static const TwCollection *chosen_collection(TwSourceChooser *self)
{
    guint index = self->exercise.guest ? 0 : gtk_drop_down_get_selected(self->folders);
    return &g_array_index(self->collections, TwCollection, index < self->collections->len ? index : 0);
}

static guint count_plantable(TwSourceChooser *self)
{
    gboolean of_ieds = !self->exercise.guest && self->exercise.scale == TW_SCALE_IED;
    return of_ieds ? chosen_collection(self)->n_planted : 0;
}

static guint count_planted(TwSourceChooser *self)
{
    return gtk_check_button_get_active(self->planted) ? count_plantable(self) : 0;
}

static guint count_real(TwSourceChooser *self)
{
    const TwCollection *collection = chosen_collection(self);
    return self->exercise.guest ? collection->n_recordings : collection->n_real[self->exercise.scale];
}

static char *describe(TwSourceChooser *self)
{
    guint count = count_real(self), n_planted = count_planted(self);
    if (!gtk_toggle_button_get_active(self->own))
        return g_strdup(_("Simulated EEG that never runs out."));
    if (count + n_planted == 0)
        return g_strdup(self->collections->len > 1 ? _("They give no case for this exercise. Add more below.")
                                                   : _("None yet. Add EDF or BDF files below."));
    if (self->exercise.guest)
        return g_strdup_printf(ngettext("%u recording.", "%u recordings.", count), count);
    if (n_planted > 0)
        return g_strdup_printf(
            ngettext("%u real case, and %u planted.", "%u real cases, and %u planted.", count), count,
            n_planted);
    return g_strdup_printf(ngettext("%u case from real EEG.", "%u cases from real EEG.", count), count);
}

static void show_choice(TwSourceChooser *self)
{
    gboolean own = gtk_toggle_button_get_active(self->own);
    g_autofree char *text = describe(self);
    gtk_label_set_text(self->source_text, text);
    gtk_widget_set_visible(self->folder_row, own && !self->exercise.guest && self->collections->len > 2);
    gtk_widget_set_visible(GTK_WIDGET(self->planted), own && count_plantable(self) > 0);
}

static void select_collection(TwSourceChooser *self, const char *name)
{
    /* The first folder is not singled out, so that what is added later joins it. */
    for (guint i = 0; self->collections->len > 2 && i < self->collections->len; i++)
        if (g_strcmp0(g_array_index(self->collections, TwCollection, i).name, name) == 0)
            gtk_drop_down_set_selected(self->folders, i);
}

void tw_source_chooser_refresh(TwSourceChooser *self, TwStudy *study)
{
    TwCollection before = *chosen_collection(self);
    g_array_unref(self->collections);
    self->collections = tw_study_list_collections(study);
    g_autoptr(GtkStringList) names = gtk_string_list_new((const char *const[]){_("All folders"), NULL});
    for (guint i = 1; i < self->collections->len; i++)
        gtk_string_list_append(names, g_array_index(self->collections, TwCollection, i).name);
    gtk_drop_down_set_model(self->folders, G_LIST_MODEL(names));
    select_collection(self, before.name);
    show_choice(self);
}

void tw_source_chooser_set_exercise(TwSourceChooser *self, TwExerciseChoice exercise)
{
    self->exercise = exercise;
    show_choice(self);
}

void tw_source_chooser_choose_collection(TwSourceChooser *self, const char *name)
{
    gtk_toggle_button_set_active(self->own, TRUE);
    select_collection(self, name);
}

gboolean tw_source_chooser_fill_plan(TwSourceChooser *self, TwPlan *plan)
{
    plan->own_recordings =
        gtk_widget_get_visible(GTK_WIDGET(self)) && gtk_toggle_button_get_active(self->own);
    if (!plan->own_recordings)
        return TRUE;
    plan->planted = count_planted(self) > 0;
    g_strlcpy(plan->collection, chosen_collection(self)->name, sizeof plan->collection);
    return count_real(self) + count_planted(self) > 0;
}

static void tw_source_chooser_init(TwSourceChooser *self)
{
    self->collections = g_array_new(FALSE, TRUE, sizeof(TwCollection));
    g_array_set_size(self->collections, 1);
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_object(self->own, "toggled", G_CALLBACK(show_choice), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->planted, "toggled", G_CALLBACK(show_choice), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->folders, "notify::selected", G_CALLBACK(show_choice), self,
                            G_CONNECT_SWAPPED);
}

static void tw_source_chooser_finalize(GObject *object)
{
    g_array_unref(TW_SOURCE_CHOOSER(object)->collections);
    G_OBJECT_CLASS(tw_source_chooser_parent_class)->finalize(object);
}

static void tw_source_chooser_class_init(TwSourceChooserClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = tw_source_chooser_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/source-chooser.ui");
    gtk_widget_class_bind_template_child(widget_class, TwSourceChooser, own);
    gtk_widget_class_bind_template_child(widget_class, TwSourceChooser, folder_row);
    gtk_widget_class_bind_template_child(widget_class, TwSourceChooser, folders);
    gtk_widget_class_bind_template_child(widget_class, TwSourceChooser, planted);
    gtk_widget_class_bind_template_child(widget_class, TwSourceChooser, source_text);
}
