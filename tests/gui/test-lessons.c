#include "gui/driver.h"

#include "app/lessons/catalogue.h"
#include "app/lessons/lessons.h"
#include "study/scale.h"

#include <string.h>

static GtkWidget *figures(void)
{
    return gui_find_id("figures");
}

static void wait_for_lesson(const TwLesson *lesson)
{
    gui_wait_until(gui_find_text(lesson->text));
    gui_settle();
}

static void test_every_cue_and_kind_has_one(void)
{
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++)
        for (guint i = 0; i < tw_scale_info(scale)->n_terms; i++)
            g_assert_nonnull(tw_lesson_title(tw_lesson_for_cue(tw_scale_info(scale)->terms[i].id)));
    for (TwSimKind kind = 0; kind < TW_SIM_N_KINDS; kind++)
        g_assert_nonnull(tw_lesson_title(tw_lesson_for_kind(kind)));
    g_assert_null(tw_lesson_for_cue("bias"));
    g_assert_null(tw_lesson_for_kind(TW_SIM_NO_KIND));
}

static void test_reading_through(void)
{
    gui_start(NULL);
    gui_key("F1");
    for (guint i = 0; i < tw_n_lessons(); i++) {
        wait_for_lesson(tw_lesson(i));
        guint drawn = 0;
        for (GtkWidget *child = gtk_widget_get_first_child(figures()); child;
             child = gtk_widget_get_next_sibling(child))
            drawn += GTK_IS_FRAME(child) && gtk_widget_get_height(child) > 90;
        g_assert_cmpuint(drawn, ==, tw_lesson_n_figures(tw_lesson(i)));
        g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(gtk_widget_get_root(figures()))), <=, 700);
        g_autofree char *name = g_strdup_printf("lesson-%02u", i);
        gui_screenshot(name);
        if (i + 1 < tw_n_lessons())
            gui_key("Down");
    }
    gui_key("Escape");
    gui_wait_until(!figures());
    gui_quit();
}

static void test_opening_at_a_lesson(void)
{
    gui_start(NULL);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
    tw_lessons_show(GTK_WIDGET(gui_window()), tw_lesson_for_kind(TW_SIM_ELECTRODE_POP));
    int index = tw_lesson_find("electrode-pop");
    wait_for_lesson(tw_lesson(index));
    g_assert_cmpfloat(
        gtk_adjustment_get_value(gtk_list_box_get_adjustment(GTK_LIST_BOX(gui_find_id("contents")))), >, 0);
    gui_screenshot("lesson-dark");

    g_autoptr(GtkWidget) example = g_object_ref(gtk_widget_get_last_child(figures()));
    gui_click_text("Another Example");
    gui_wait_until(gtk_widget_get_last_child(figures()) != example);
    gui_click_text("Previous");
    wait_for_lesson(tw_lesson(index - 1));

    GtkWidget *before = figures();
    tw_lessons_show(GTK_WIDGET(gui_window()), TW_LESSON_IED_SCALE);
    wait_for_lesson(tw_lesson(tw_lesson_find(TW_LESSON_IED_SCALE)));
    g_assert_true(figures() == before);
    gui_quit();
    gui_wait_until(!figures());
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/lessons/every-cue-and-kind-has-one", test_every_cue_and_kind_has_one);
    g_test_add_func("/lessons/reading-through", test_reading_through);
    g_test_add_func("/lessons/opening-at-a-lesson", test_opening_at_a_lesson);
    return g_test_run();
}
