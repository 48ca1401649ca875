/* An hour's work, a page a second and a score every ten, must leave the heap as it was. */
#include "gui/trainee.h"

#include <malloc.h>
#include <sqlite3.h>

enum { WARM_ROUNDS = 2, ROUNDS = 18, PAGES = 200, SCORES = 20 };
/* Caches of glyphs and database pages still settle. Losing 1 KiB with each page would exceed this. */
#define ALLOWED_KIB 3072.0

static double heap_kib(void)
{
    gui_settle();
    struct mallinfo2 heap = mallinfo2();
    /* SQLite caches the study as it grows, up to a fixed size. */
    return (double)(heap.uordblks + heap.hblkhd - sqlite3_memory_used()) / 1024;
}

static void score_cases(void)
{
    gui_key("<Alt>2");
    gui_click_text("Start");
    for (guint number = 1; number <= SCORES; number++) {
        trainee_wait_for_case(number);
        gui_key((char[]){(char)('1' + number % 4), '\0'});
        gui_wait_until(!gui_find_id("question"));
        gui_key("space");
    }
    gui_screenshot("leaks-finished");
    gui_key("Escape");
    gui_key("<Alt>3");
    gui_settle();
}

static void turn_pages(void)
{
    gui_key("<Alt>1");
    gui_key("Home");
    for (int page = 0; page < PAGES; page++)
        gui_key(page % 50 == 49 ? "m" : "Page_Down");
}

static double growth_kib(void (*work)(void))
{
    double before = 0;
    for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
        before = round == 0 ? heap_kib() : before;
        work();
        g_print("# round %d: %.0f KiB\n", round, heap_kib());
    }
    return heap_kib() - before;
}

static void test_an_hour(void)
{
    g_autofree char *path = tw_test_scratch("long.edf");
    g_assert_cmpint(tw_test_cli(NULL, NULL, "simulate", path, "--case", "spike", "--duration", "2400", NULL),
                    ==, 0);
    gui_reset();
    gui_start(path);
    tw_workspace_set_rater(gui_workspace(), "Reader");
    double paging = growth_kib(turn_pages), scoring = growth_kib(score_cases);
    g_autoptr(GPtrArray) scores = trainee_scores(TW_TASK_ORGANIZATION, NULL);
    g_assert_cmpuint(scores->len, ==, (WARM_ROUNDS + ROUNDS) * SCORES);
    g_print("# the heap grew by %.0f KiB in %d pages and by %.0f KiB in %d scores (target %.0f in all)\n",
            paging, ROUNDS * PAGES, scoring, ROUNDS * SCORES, ALLOWED_KIB);
    g_assert_cmpfloat(paging + scoring, <, ALLOWED_KIB);
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/leaks/an-hour", test_an_hour);
    return g_test_run();
}
