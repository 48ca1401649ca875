#include "app/train/start-page.h"

#include "app/lessons/lessons.h"
#include "app/train/exercise-cards.h"
#include "app/train/intake-bar.h"
#include "app/train/plan-words.h"
#include "app/train/source-chooser.h"
#include "runtime/runtime.h"
#include "study/panel/protocol.h"
#include "study/store/raters.h"

#include <glib/gi18n.h>

struct _TwStartPage {
    AdwBin parent_instance;
    GtkEditable *name;
    GtkMenuButton *trainees;
    GtkLabel *heading, *pack_text, *resume_text, *mode_text;
    GtkWidget *pack_card, *resume_card, *resume, *mode_box, *start;
    GtkToggleButton *test;
    TwSourceChooser *source;
    AdwBin *intake_slot;
    TwExerciseCards *cards;
    TwIntakeBar *intake;

    TwWorkspace *workspace;
};

G_DEFINE_FINAL_TYPE(TwStartPage, tw_start_page, ADW_TYPE_BIN)

static char *typed_name(TwStartPage *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
}

static void show_unfinished(TwStartPage *self)
{
    TwStudy *study = tw_workspace_get_study(self->workspace);
    g_autofree char *name = typed_name(self);
    TwPlan plan;
    g_autoptr(TwStoredSession) session =
        study && *name ? tw_training_find_unfinished(study, name, &plan) : NULL;
    gtk_widget_remove_css_class(GTK_WIDGET(self->name), "error");
    gtk_widget_set_visible(self->resume_card, session != NULL);
    if (session) {
        g_autofree char *title = tw_plan_title(&plan);
        g_autofree char *text = g_strdup_printf(_("Unfinished: %s"), title);
        gtk_label_set_text(self->resume_text, text);
    }
}

static void show_choices(TwStartPage *self)
{
    TwExerciseChoice choice = tw_exercise_cards_get_choice(self->cards);
    tw_source_chooser_set_exercise(self->source, choice);
    gtk_label_set_text(self->mode_text, gtk_toggle_button_get_active(self->test)
                                            ? _("No answers until the end.")
                                            : _("Each score is answered at once, with the reasons."));
    tw_intake_bar_set_scale(self->intake, choice.scale);
}

static void list_trainees(TwStartPage *self, TwStudy *study)
{
    g_autoptr(GPtrArray) raters = tw_study_list_raters(study, NULL);
    g_autoptr(GMenu) menu = g_menu_new();
    for (guint i = 0; raters && i < raters->len; i++) {
        const TwRater *rater = raters->pdata[i];
        g_autoptr(GString) label = g_string_new(rater->name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "start.trainee", "s", rater->name);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(self->trainees, G_MENU_MODEL(menu));
    gtk_widget_set_visible(GTK_WIDGET(self->trainees), raters && raters->len > 0);
}

static void show_purpose(TwStartPage *self, TwStudy *study)
{
    TwPurpose purpose = tw_study_purpose(study);
    gboolean is_own = purpose == TW_PURPOSE_OWN;
    const char *const texts[] = {[TW_PURPOSE_PRACTICE] =
                                     N_("Cases from your educator. Your scores are saved in this pack."),
                                 [TW_PURPOSE_TEST] = N_("A test from your educator. It holds no answers."),
                                 [TW_PURPOSE_PANEL] = N_("Your part of a panel study. It holds no answers.")};
    g_autofree char *title =
        is_own ? g_strdup(_("Train Your Eye")) : g_filename_display_basename(tw_study_path(study));
    gtk_label_set_text(self->heading, title);
    g_autofree char *addressee = tw_panel_addressee(study);
    g_autofree char *whose = addressee ? g_strdup_printf(_("This pack was made for %s."), addressee) : NULL;
    gtk_label_set_text(self->pack_text, is_own ? "" : whose ? whose : _(texts[purpose]));
    gtk_widget_set_visible(self->pack_card, !is_own);
    gtk_widget_set_visible(GTK_WIDGET(self->source), is_own);
    gtk_widget_set_visible(GTK_WIDGET(self->intake_slot), is_own);
    gtk_widget_set_visible(self->mode_box, !tw_study_is_blind(study));
}

static void refresh(TwStartPage *self)
{
    TwStudy *study = gtk_widget_get_mapped(GTK_WIDGET(self)) ? tw_workspace_get_study(self->workspace) : NULL;
    if (!study)
        return;
    tw_source_chooser_refresh(self->source, study);
    list_trainees(self, study);
    show_purpose(self, study);
    tw_exercise_cards_fit(self->cards, study);
    show_unfinished(self);
    show_choices(self);
}

static void on_rater_changed(TwStartPage *self)
{
    gtk_editable_set_text(self->name, tw_workspace_get_rater(self->workspace));
}

static void on_map(TwStartPage *self)
{
    refresh(self);
    if (*gtk_editable_get_text(self->name) == '\0')
        gtk_widget_grab_focus(GTK_WIDGET(self->name));
    else
        gtk_widget_grab_focus(gtk_widget_get_visible(self->resume_card) ? self->resume : self->start);
}

static void on_added(TwStartPage *self, const char *collection)
{
    /* The trainee may be in another view, and this page then has not heard of the folder. */
    TwStudy *study = tw_workspace_get_study(self->workspace);
    if (study && !gtk_widget_get_mapped(GTK_WIDGET(self)))
        tw_source_chooser_refresh(self->source, study);
    tw_source_chooser_choose_collection(self->source, collection);
    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && *gtk_editable_get_text(self->name) != '\0')
        gtk_widget_grab_focus(self->start);
}

static void on_name_entered(TwStartPage *self)
{
    gtk_widget_activate(gtk_widget_get_visible(self->resume_card) ? self->resume : self->start);
}

gboolean tw_start_page_take_name(TwStartPage *self)
{
    g_autofree char *name = typed_name(self);
    if (*name) {
        tw_workspace_set_rater(self->workspace, name);
        return TRUE;
    }
    gtk_widget_add_css_class(GTK_WIDGET(self->name), "error");
    gtk_widget_grab_focus(GTK_WIDGET(self->name));
    tw_workspace_toast(self->workspace, _("Type a name to keep your scores under."));
    return FALSE;
}

gboolean tw_start_page_take_plan(TwStartPage *self, TwPlan *plan, const TwExercise **guest)
{
    TwExerciseChoice choice = tw_exercise_cards_get_choice(self->cards);
    *guest = choice.guest;
    *plan = (TwPlan){.scale = choice.scale,
                     .mode = gtk_toggle_button_get_active(self->test) ? TW_MODE_TEST : TW_MODE_PRACTICE,
                     .by_record = choice.by_record,
                     .seed = g_random_int()};
    if (tw_source_chooser_fill_plan(self->source, plan))
        return TRUE;
    tw_intake_bar_choose_folder(self->intake);
    return FALSE;
}

static void on_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
    TwStartPage *self = TW_START_PAGE(widget);
    g_autoptr(GError) error = NULL;
    if (g_str_equal(name, "start.trainee"))
        tw_workspace_set_rater(self->workspace, g_variant_get_string(parameter, NULL));
    else if (g_str_equal(name, "start.lessons"))
        tw_lessons_show(widget, NULL);
    else if (!tw_workspace_open_study(self->workspace, NULL, &error))
        tw_workspace_show_error(self->workspace, _("Could Not Open the Study"), error);
    if (parameter)
        on_rater_changed(self);
}

static void tw_start_page_init(TwStartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static void tw_start_page_dispose(GObject *object)
{
    g_clear_object(&TW_START_PAGE(object)->workspace);
    G_OBJECT_CLASS(tw_start_page_parent_class)->dispose(object);
}

static void tw_start_page_class_init(TwStartPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = tw_start_page_dispose;
    g_type_ensure(TW_TYPE_EXERCISE_CARDS);
    g_type_ensure(TW_TYPE_SOURCE_CHOOSER);
    gtk_widget_class_set_template_from_resource(widget_class, TW_RESOURCE_ROOT "ui/train-start.ui");
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, name);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, trainees);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, heading);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, pack_text);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, resume_text);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, mode_text);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, pack_card);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, resume_card);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, resume);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, source);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, mode_box);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, start);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, test);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, intake_slot);
    gtk_widget_class_bind_template_child(widget_class, TwStartPage, cards);
    gtk_widget_class_install_action(widget_class, "start.trainee", "s", on_action);
    gtk_widget_class_install_action(widget_class, "start.lessons", NULL, on_action);
    gtk_widget_class_install_action(widget_class, "start.close-pack", NULL, on_action);
}

GtkWidget *tw_start_page_new(TwWorkspace *workspace)
{
    TwStartPage *self = g_object_new(TW_TYPE_START_PAGE, NULL);
    self->workspace = g_object_ref(workspace);
    self->intake = TW_INTAKE_BAR(tw_intake_bar_new(workspace));
    adw_bin_set_child(self->intake_slot, GTK_WIDGET(self->intake));
    g_signal_connect_object(self->intake, "added", G_CALLBACK(on_added), self, G_CONNECT_SWAPPED);
    on_rater_changed(self);

    const struct {
        gpointer source;
        const char *signal;
        void (*handler)(TwStartPage *self);
    } connections[] = {
        {workspace, "study-changed", refresh},
        {workspace, "notify::rater", on_rater_changed},
        {self->name, "changed", show_unfinished},
        {self->name, "activate", on_name_entered},
        {self->cards, "changed", show_choices},
        {self->test, "toggled", show_choices},
        {self, "map", on_map},
    };
    for (guint i = 0; i < G_N_ELEMENTS(connections); i++)
        g_signal_connect_object(connections[i].source, connections[i].signal,
                                G_CALLBACK(connections[i].handler), self,
                                G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    return GTK_WIDGET(self);
}
