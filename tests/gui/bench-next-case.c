/* Key press to painted frame: the next case in Train, beside a page turn in Review, at a reader's pace. */
#include "gui/trainee.h"
#include "recording/edf-writer.h"
#include "simulate/people.h"
#include "simulate/simulate.h"

#include <gsl/gsl_statistics_double.h>

#define N_PRESSES 19
#define READING_US 400000
#define FRAME_MS (1000.0 / 60)

static void note_frame(gint64 *painted_us)
{
    if (*painted_us == 0) {
        gdk_display_sync(gdk_display_get_default());
        *painted_us = g_get_monotonic_time();
    }
}

static void read_a_while(void)
{
    gint64 until_us = g_get_monotonic_time() + READING_US;
    gui_wait_until(g_get_monotonic_time() > until_us);
}

static double time_key_ms(const char *key)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(gui_window()));
    read_a_while();
    gint64 painted_us = 0, pressed_us = g_get_monotonic_time();
    gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_frame), &painted_us);
    gui_key(key);
    g_signal_handler_disconnect(clock, handler);
    return (double)(painted_us - pressed_us) / 1000;
}

static double time_pages(void)
{
    TwSimScene scene = tw_sim_person_of_grade(3.5, 1, 10 * (N_PRESSES + 2));
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autofree char *path = tw_test_scratch("pages.edf");
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    gui_start(path);
    gui_settle();
    double times_ms[N_PRESSES];
    for (guint i = 0; i < N_PRESSES; i++)
        times_ms[i] = time_key_ms("Page_Down");
    gui_key("<Alt>2");
    gui_type("Reader");
    return gsl_stats_median(times_ms, 1, N_PRESSES);
}

/* In a test the score brings the next case, so the time includes writing it to disk. */
static gboolean time_cases(const char *title, const char *exercise_key, gboolean is_test, double page_ms)
{
    gui_key(exercise_key);
    gui_key(is_test ? "<Alt>t" : "<Alt>p");
    gui_key("<Alt>s");
    double times_ms[N_PRESSES];
    guint n_late = 0;
    for (guint i = 0; i < N_PRESSES; i++) {
        trainee_wait_for_case(i + 1);
        if (!is_test) {
            read_a_while();
            gui_key("2");
        }
        times_ms[i] = time_key_ms(is_test ? "2" : "space");
        n_late += gui_find_id("whole_view") == NULL;
    }
    gui_key("Escape");
    double median_ms = gsl_stats_median(times_ms, 1, N_PRESSES);
    gboolean met = n_late == 0 && median_ms <= MAX(page_ms, FRAME_MS);
    g_print("%s: median %.1f ms, longest %.1f ms; %u of %u cases not ready%s\n", title, median_ms,
            gsl_stats_max(times_ms, 1, N_PRESSES), n_late, N_PRESSES, met ? "" : "  MISSED");
    return met;
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    double page_ms = time_pages();
    g_print("page turn: median %.1f ms (target: a case within that, or within one frame at 60 Hz)\n",
            page_ms);
    gboolean met = time_cases("organization, practice", "<Alt>o", FALSE, page_ms);
    met &= time_cases("organization, test", "<Alt>o", TRUE, page_ms);
    met &= time_cases("IEDs, practice", "<Alt>i", FALSE, page_ms);
    met &= time_cases("IEDs, test", "<Alt>i", TRUE, page_ms);
    gui_quit();
    return met ? 0 : 1;
}
