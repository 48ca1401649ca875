/* Whether a wave returns like clockwork, as the heartbeat and a machine's pulse do. */
#include "analysis/ied/measures.h"
#include "dsp/fir.h"

#include <math.h>

#define CORE 12   /* samples on each side of the peak that are compared */
#define REACH 990 /* within the context */
#define SHORTEST_PERIOD 40
#define LONGEST_PERIOD 384
#define N_RETURNS 3 /* on each side */
#define JITTER 0.012
#define SMALL_UV 40.0
#define LARGE_UV 85.0

/* 1 where the line repeats the wave in shape and size, for each lag from `from` to `to`. */
static void measure_likeness(const float *line, int from, int to, float *likeness)
{
    for (int i = -CORE; i <= CORE; i++)
        tw_add_scaled(likeness + from, line + from + i, 2 * line[i], to - from + 1);
    double own = tw_dot(line - CORE, line - CORE, 2 * CORE + 1) + TW_IED_FLOOR_UV, other = 0;
    for (int i = from - CORE; i < from + CORE; i++)
        other += (double)line[i] * line[i];
    for (int lag = from; lag <= to; lag++) {
        other += (double)line[lag + CORE] * line[lag + CORE];
        likeness[lag] /= (float)(own + other);
        other -= (double)line[lag - CORE] * line[lag - CORE];
    }
}

static double mean_return(const float *likeness, int from, int to, double period)
{
    double sum = 0;
    int count = 0;
    for (int k = -N_RETURNS; k <= N_RETURNS; k++) {
        int lag = (int)(k * period), slack = 1 + (int)(JITTER * abs(lag));
        if (k == 0 || lag - slack < from || lag + slack > to)
            continue;
        float best = 0;
        for (int i = lag - slack; i <= lag + slack; i++)
            best = MAX(best, likeness[i]);
        sum += best;
        count++;
    }
    return sum / MAX(count, N_RETURNS);
}

void tw_ied_measure_recurrence(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event)
{
    /* Spike-and-wave keeps time as well, but it is larger than these artifacts, or has its slow wave. */
    double small = CLAMP((LARGE_UV - event->shape.amplitude_uv) / (LARGE_UV - SMALL_UV), 0, 1);
    double bare = CLAMP((0.6 - event->context[TW_IED_SLOW_SHARE]) / 0.3, 0, 1);
    if (small * bare == 0)
        return;

    enum { N_PERIODS = 190 };
    float likeness[2 * REACH + 1] = {0};
    int from = MAX(-REACH, -peak.index), to = MIN(REACH, block->count - 1 - peak.index);
    measure_likeness(tw_ied_block_line(block, TW_IED_SHARP, peak.channel) + peak.index, from, to,
                     likeness + REACH);
    double best = 0, period = SHORTEST_PERIOD,
           step = pow((double)LONGEST_PERIOD / SHORTEST_PERIOD, 1.0 / N_PERIODS);
    for (int i = 0; i <= N_PERIODS; i++) {
        best = fmax(best, mean_return(likeness + REACH, from, to, period));
        period *= step;
    }
    event->context[TW_IED_CLOCKWORK] = small * bare * best * best * best;
}
