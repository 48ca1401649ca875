/* Key press to painted frame: the next case in Train, beside a page turn in Review, at a reader's pace. */
#include "app/shell/heap.h"
#include "gui/trainee.h"
#include "recording/edf-writer.h"
#include "simulate/people.h"
#include "simulate/simulate.h"

#include <gsl/gsl_statistics_double.h>

#define N_PRESSES 19
#define READING_US 700000
#define FRAME_MS (1000.0 / 60)

/* The main thread's processor time tells a slow window from a busy machine. */
typedef struct {
    double wall_ms, cpu_ms;
} Moment;

typedef struct {
    double wall_ms[N_PRESSES], cpu_ms[N_PRESSES];
} Times;

static Moment now(void)
{
    struct timespec cpu;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &cpu);
    return (Moment){(double)g_get_monotonic_time() / 1e3,
                    (double)cpu.tv_sec * 1e3 + (double)cpu.tv_nsec / 1e6};
}

static void note_frame(Moment *painted)
{
    if (painted->wall_ms == 0) {
        gdk_display_sync(gdk_display_get_default());
        *painted = now();
    }
}

/* Returns the median time. */
static double print_times(const char *title, Times *times)
{
    double median_ms = gsl_stats_median(times->wall_ms, 1, N_PRESSES);
    g_print("%s: median %.1f ms (processor %.1f ms), longest %.1f ms", title, median_ms,
            gsl_stats_median(times->cpu_ms, 1, N_PRESSES), gsl_stats_max(times->wall_ms, 1, N_PRESSES));
    return median_ms;
}

static void read_a_while(void)
{
    gint64 until_us = g_get_monotonic_time() + READING_US;
    gui_wait_until(g_get_monotonic_time() > until_us);
}

static void time_key(const char *key, Times *times, guint index)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(gui_window()));
    read_a_while();
    Moment painted = {0}, pressed = now();
    gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(note_frame), &painted);
    gui_key(key);
    g_signal_handler_disconnect(clock, handler);
    times->wall_ms[index] = painted.wall_ms - pressed.wall_ms;
    times->cpu_ms[index] = painted.cpu_ms - pressed.cpu_ms;
}

static double time_pages(void)
{
    TwSimScene scene = tw_sim_person_of_grade(3.5, 1, 10 * (N_PRESSES + 2));
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_autofree char *path = tw_test_scratch("pages.edf");
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    gui_start(path);
    gui_settle();
    Times times;
    for (guint i = 0; i < N_PRESSES; i++)
        time_key("Page_Down", &times, i);
    gui_key("<Alt>2");
    gui_type("Reader");
    return print_times("page turn", &times);
}

/* In a test the score brings the next case, so the time includes writing it to disk. */
static gboolean time_cases(const char *title, const char *exercise_key, gboolean is_test, double page_ms)
{
    gui_key(exercise_key);
    gui_key(is_test ? "<Alt>t" : "<Alt>p");
    gui_key("<Alt>s");
    Times times;
    guint n_late = 0;
    for (guint i = 0; i < N_PRESSES; i++) {
        trainee_wait_for_case(i + 1);
        if (!is_test) {
            read_a_while();
            gui_key("2");
        }
        time_key(is_test ? "2" : "space", &times, i);
        n_late += gui_find_id("whole_view") == NULL;
    }
    gui_key("Escape");
    double median_ms = print_times(title, &times);
    gboolean met = n_late == 0 && median_ms <= MAX(page_ms, FRAME_MS);
    g_print("; %u of %u cases not ready%s\n", n_late, N_PRESSES, met ? "" : "  MISSED");
    return met;
}

int main(int argc, char **argv)
{
    tw_make_room_for_images();
    gui_init(&argc, &argv);
    double page_ms = time_pages();
    g_print(" (target: a case within that, or within one frame at 60 Hz)\n");
    gboolean met = time_cases("organization, practice", "<Alt>o", FALSE, page_ms);
    met &= time_cases("organization, test", "<Alt>o", TRUE, page_ms);
    met &= time_cases("IEDs, practice", "<Alt>i", FALSE, page_ms);
    met &= time_cases("IEDs, test", "<Alt>i", TRUE, page_ms);
    gui_quit();
    return met ? 0 : 1;
}
