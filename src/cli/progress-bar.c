#include "cli/progress-bar.h"

#include <stdio.h>
#include <unistd.h>

#define WIDTH 30
#define TERMINAL_INTERVAL_US (G_USEC_PER_SEC / 5)
#define LOG_INTERVAL_US ((gint64)5 * G_USEC_PER_SEC)

static void wait_from_now(TwProgressBar *bar)
{
    bar->next_us = g_get_monotonic_time() + (bar->terminal ? TERMINAL_INTERVAL_US : LOG_INTERVAL_US);
}

static void show(double fraction, gpointer data)
{
    TwProgressBar *bar = data;
    flockfile(stderr);
    if (fraction >= 1) {
        tw_progress_bar_end(bar);
    } else if (g_get_monotonic_time() >= bar->next_us) {
        g_autofree char *filled = g_strnfill((gsize)(fraction * WIDTH), '#');
        fprintf(stderr, "[%-*s] %3.0f%%%c", WIDTH, filled, 100 * fraction, bar->terminal ? '\r' : '\n');
        bar->shown = TRUE;
        wait_from_now(bar);
    }
    funlockfile(stderr);
}

TwProgress tw_progress_bar_begin(TwProgressBar *bar)
{
    *bar = (TwProgressBar){.terminal = isatty(STDERR_FILENO)};
    wait_from_now(bar);
    return (TwProgress){.report = show, .data = bar};
}

void tw_progress_bar_end(TwProgressBar *bar)
{
    if (bar->shown && bar->terminal)
        fputs("\033[K", stderr);
    bar->shown = FALSE;
}
