/* The event on its own channel: its landmarks, and how it compares with the waves around it. */
#include "analysis/ied/measures.h"
#include "dsp/fir.h"

#include <math.h>

#define REACH 224 /* samples on each side that are looked at */
#define LONGEST_RISE 44
#define LONGEST_FALL 56
#define LONGEST_SLOW_WAVE 150
#define FAST_REACH 48

/* Lines with the peak at index 0 and pointing up. */
typedef struct {
    const float *smooth, *sharp;
    int start, end;
    double height; /* of the sharp line at the peak */
} Wave;

void tw_ied_centre(const float *line, double shift, int reach, float *centred)
{
    /* Catmull-Rom: the line is smooth, so four samples suffice. */
    const float *base = line - reach + (shift < 0 ? -1 : 0);
    float t = (float)(shift < 0 ? shift + 1 : shift);
    float w0 = t * (-0.5F + t * (1 - 0.5F * t)), w1 = 1 + t * t * (-2.5F + 1.5F * t);
    float w2 = t * (0.5F + t * (2 - 1.5F * t)), w3 = t * t * (-0.5F + 0.5F * t);
    for (int i = 0; i <= 2 * reach; i++)
        centred[i] = w0 * base[i - 1] + w1 * base[i] + w2 * base[i + 1] + w3 * base[i + 2];
}

static double log_ratio(double value, double other)
{
    return log((MAX(value, 0) + TW_IED_FLOOR_UV / 4) / (MAX(other, 0) + TW_IED_FLOOR_UV));
}

static double rms(const float *values, int from, int to)
{
    return sqrt((double)tw_dot(values + from, values + from, to - from) / (to - from));
}

static double mean(const float *values, int from, int to)
{
    double sum = 0;
    for (int i = from; i < to; i++)
        sum += values[i];
    return sum / (to - from);
}

/* Where a limb levels off: the point that gives most drop for the root of its length, less what the line has
 * climbed back on the way. Near-equal points are blended, so that a ripple cannot make the measures jump. */
static TwIedPoint find_foot(const float *smooth, int direction, int longest)
{
    double merits[LONGEST_FALL + 1], best = 1e-6, climbed = 0;
    for (int i = 1; i <= longest; i++) {
        climbed += MAX(0, smooth[direction * i] - smooth[direction * (i - 1)]);
        merits[i] = MAX(0, smooth[0] - smooth[direction * i] - climbed) / sqrt(i + 2.0);
        best = MAX(best, merits[i]);
    }
    double total = 1e-9, length = 2 * total, value = smooth[0] * total;
    for (int i = 1; i <= longest; i++) {
        double weight = merits[i] / best;
        for (int squaring = 0; squaring < 5; squaring++)
            weight *= weight;
        total += weight;
        length += weight * i;
        value += weight * smooth[direction * i];
    }
    return (TwIedPoint){direction * length / total / TW_IED_RATE_HZ, value / total};
}

static void measure_limbs(Wave *wave, TwIedEvent *event)
{
    TwIedShape *shape = &event->shape;
    const float *smooth = wave->smooth;
    shape->peak = (TwIedPoint){0, smooth[0]};
    shape->start = find_foot(smooth, -1, LONGEST_RISE);
    shape->end = find_foot(smooth, 1, LONGEST_FALL);
    wave->start = (int)lround(shape->start.offset_s * TW_IED_RATE_HZ);
    wave->end = (int)lround(shape->end.offset_s * TW_IED_RATE_HZ);

    double rise = MAX(smooth[0] - shape->start.value_uv, 0.1),
           fall = MAX(smooth[0] - shape->end.value_uv, 0.1);
    shape->amplitude_uv = (rise + fall) / 2;
    shape->rise_uv_per_ms = rise / (-1000 * shape->start.offset_s);
    shape->fall_uv_per_ms = fall / (1000 * shape->end.offset_s);

    double *context = event->context, amplitude = shape->amplitude_uv + TW_IED_FLOOR_UV;
    context[TW_IED_AMPLITUDE] = log(CLAMP(amplitude, 8, 250));
    context[TW_IED_LENGTH] = log(shape->end.offset_s - shape->start.offset_s);
    context[TW_IED_LIMB_TIMES] = log(-shape->start.offset_s / shape->end.offset_s);
    context[TW_IED_LIMB_HEIGHTS] = (rise - fall) / (rise + fall);
    context[TW_IED_POLARITY] = shape->polarity;
    context[TW_IED_POINTEDNESS] = log(CLAMP((smooth[0] - (smooth[-4] + smooth[4]) / 2) / amplitude, 0.02, 1));
    context[TW_IED_SHARP_SHARE] = CLAMP(wave->height / amplitude, 0, 1);
    context[TW_IED_STEP] = tanh((mean(smooth, 26, 90) - mean(smooth, -90, -26)) / amplitude);
}

/* 0 to 1: whether two more waves like the peak follow it at 6 to 13 Hz. From their troughs, they look like an
 * arch. */
static double train_follows(const Wave *wave)
{
    const int half = 12;
    const float *core = wave->sharp - half;
    double energy = tw_dot(core, core, 2 * half) + TW_IED_FLOOR_UV, best = 0;
    for (int lag = 20; lag <= 42; lag++)
        best =
            fmax(best, fminf(tw_dot(core, core + lag, 2 * half), tw_dot(core, core + lag + lag, 2 * half)) /
                           energy);
    return CLAMP((best - 0.25) / 0.4, 0, 1);
}

/* The slow wave is the tallest arch, 140 to 590 ms long, that starts where the fall ends. One hardly longer
 * than the peak itself is only the next wave of a rhythm. */
static void measure_slow_wave(const Wave *wave, TwIedEvent *event)
{
    float sums[LONGEST_SLOW_WAVE + 16] = {0};
    const float *after = wave->smooth + wave->end - 4;
    for (int i = 1; i < (int)G_N_ELEMENTS(sums); i++)
        sums[i] = sums[i - 1] + after[i - 1];

    double best = -INFINITY, base = sums[8] / 8;
    TwIedShape *shape = &event->shape;
    double own_length = fmin((shape->end.offset_s - shape->start.offset_s) * TW_IED_RATE_HZ, 30);
    for (int length = 36; length <= LONGEST_SLOW_WAVE; length += 2) {
        int from = 4 + length / 4, to = 4 + 3 * length / 4;
        double top = (sums[to] - sums[from]) / (float)(to - from),
               tail = (sums[length + 12] - sums[length - 4]) / 16;
        double height = 1.1 * (top - (base + tail) / 2 - 0.25 * fabs(base - tail));
        height = fmin(height, height * CLAMP(length / own_length - 1.5, 0, 1));
        if (height > best) {
            best = height;
            shape->slow_peak = (TwIedPoint){(wave->end + length / 2.0) / TW_IED_RATE_HZ, top};
            shape->slow_end = (TwIedPoint){(wave->end + length) / TW_IED_RATE_HZ, tail};
        }
    }
    best *= 1 - train_follows(wave);
    shape->slow_wave_uv = MAX(best, 0);
    event->context[TW_IED_SLOW_SHARE] = tanh(best / (shape->amplitude_uv + TW_IED_FLOOR_UV));
}

/* Alpha, mu, wickets and muscle come in trains, so a wave much like the peak stands one period away. */
static double measure_rhythm(const Wave *wave)
{
    const int half = 12;
    const float *core = wave->sharp - half;
    double energy = tw_dot(core, core, 2 * half) + TW_IED_FLOOR_UV, best = 0;
    for (int lag = 10; lag <= 42; lag++) {
        double before = tw_dot(core, core - lag, 2 * half), after = tw_dot(core, core + lag, 2 * half);
        best = MAX(best, (before + after + MAX(before, after)) / 3 / energy);
    }
    return MIN(best, 1.2);
}

static void compare_with_near(const Wave *wave, TwIedEvent *event, double steepest)
{
    float slopes[2 * REACH], before = 0;
    for (int i = 0; i < 2 * REACH; i++)
        slopes[i] = wave->smooth[i + 1 - REACH] - wave->smooth[i - REACH];
    for (int i = -170; i < -36; i++)
        before = MAX(before, fabsf(wave->sharp[i]));
    double near_slope = hypot(rms(slopes + REACH, -150, -30), rms(slopes + REACH, 40, 160)) / G_SQRT2;

    event->context[TW_IED_OVER_BEFORE] = log_ratio(wave->height, before);
    event->context[TW_IED_OVER_AFTER] = log_ratio(wave->height, rms(wave->sharp, 56, 190));
    event->context[TW_IED_SLOPE_OVER_NEAR] = log_ratio(4 * steepest, 4 * near_slope);
    event->context[TW_IED_RHYTHM] = measure_rhythm(wave);
}

static double usual(const TwIedBlock *block, TwIedLevel level, TwIedPeak peak, double *large)
{
    float sorted[2 * TW_IED_CELL_REACH + 1] = {0};
    int count = tw_ied_block_surroundings(block, level, peak.channel, peak.index, sorted);
    if (large)
        *large = mean(sorted, (count - 1) * 7 / 10, (count - 1) * 17 / 20 + 1);
    return mean(sorted, (count - 1) / 4, (count - 1) * 3 / 5 + 1);
}

static void compare_with_usual(const TwIedBlock *block, TwIedPeak peak, const Wave *wave, TwIedEvent *event,
                               double steepest)
{
    TwIedShape *shape = &event->shape;
    double *context = event->context, large_sharp;
    double smooth = usual(block, TW_IED_LEVEL_SMOOTH, peak, NULL),
           slope = usual(block, TW_IED_LEVEL_SLOPE, peak, NULL);
    double sharp = usual(block, TW_IED_LEVEL_SHARP, peak, &large_sharp),
           slow = usual(block, TW_IED_LEVEL_SLOW, peak, NULL);
    TwIedPeak head = {block->channels->count, peak.index};

    /* The larger waves of a random rhythm measure about four times its RMS from peak to trough. */
    shape->background_uv = 4 * smooth + TW_IED_FLOOR_UV;
    shape->background_wave_s =
        CLAMP(2 * G_PI * (smooth + 0.01) / (slope + 0.001) / TW_IED_RATE_HZ, 0.03, 0.6);
    context[TW_IED_OVER_BACKGROUND] = log_ratio(shape->amplitude_uv, shape->background_uv);
    context[TW_IED_OVER_USUAL] = log_ratio(wave->height, sharp);
    context[TW_IED_OVER_LARGEST] = log_ratio(wave->height, large_sharp);
    context[TW_IED_SLOPE_OVER_USUAL] = log_ratio(4 * steepest, 4 * slope);
    context[TW_IED_SLOW_OVER_USUAL] = log1p(shape->slow_wave_uv / (slow + TW_IED_FLOOR_UV));
    context[TW_IED_USUAL_LENGTH] = log(shape->background_wave_s);
    context[TW_IED_SLOWING] =
        log_ratio(usual(block, TW_IED_LEVEL_SLOW, head, NULL), usual(block, TW_IED_LEVEL_SHARP, head, NULL));
}

/* Takes a band a few hertz wide out of a kernel. */
static void add_notch(float *kernel, double frequency_hz)
{
    double turn = 2 * G_PI * frequency_hz / TW_IED_RATE_HZ, notch[FAST_REACH + 1], gain = 0, notch_gain = 0;
    for (int i = 0; i <= FAST_REACH; i++) {
        notch[i] = (1 + cos(G_PI * i / (FAST_REACH + 1))) * cos(turn * i);
        gain += (i ? 2.0 : 1.0) * kernel[i] * cos(turn * i);
        notch_gain += (i ? 2 : 1) * notch[i] * cos(turn * i);
    }
    for (int i = 0; i <= FAST_REACH; i++)
        kernel[i] -= (float)(notch[i] * gain / notch_gain);
}

/* 42 to 68 Hz without the mains of either kind. */
static const float *fast_kernel(void)
{
    enum { BAND_REACH = 14 };
    static float kernel[FAST_REACH + 1];
    static gsize made;
    if (g_once_init_enter(&made)) {
        float below[BAND_REACH + 1];
        tw_fir_lowpass(kernel, BAND_REACH, 68 / TW_IED_RATE_HZ);
        tw_fir_lowpass(below, BAND_REACH, 42 / TW_IED_RATE_HZ);
        for (int i = 0; i <= BAND_REACH; i++)
            kernel[i] -= below[i];
        for (int pass = 0; pass < 4; pass++)
            add_notch(kernel, pass % 2 ? 50 : 60);
        g_once_init_leave(&made, 1);
    }
    return kernel;
}

/* The quietest part of the wave tells how much of the fast activity is the amplifier's steady noise. */
static void measure_fast(TwIedEvent *event)
{
    enum { PART = 32, N_PARTS = 13, MIDDLE = N_PARTS / 2 };
    float fast[PART * N_PARTS];
    tw_fir_run(fast_kernel(), FAST_REACH, 1, event->wave_uv + TW_IED_WAVE_PEAK - PART * N_PARTS / 2, fast,
               G_N_ELEMENTS(fast));
    double powers[N_PARTS], steady = INFINITY, around = 0;
    for (int part = 0; part < N_PARTS; part++) {
        powers[part] = pow(rms(fast, part * PART, (part + 1) * PART), 2);
        steady = MIN(steady, powers[part]);
        if (part != MIDDLE && abs(part - MIDDLE) <= 3)
            around += powers[part] / 6;
    }
    double amplitude = event->shape.amplitude_uv + TW_IED_FLOOR_UV;
    event->context[TW_IED_FAST_WITHIN] = log(0.03 + MIN(sqrt(powers[MIDDLE] - steady) / amplitude, 0.5));
    event->context[TW_IED_FAST_AROUND] = log(0.03 + MIN(sqrt(MAX(around - steady, 0)) / amplitude, 0.5));
}

void tw_ied_measure_shape(const TwIedBlock *block, TwIedPeak peak, TwIedEvent *event)
{
    TwIedShape *shape = &event->shape;
    const float *line = tw_ied_block_line(block, TW_IED_SHARP, peak.channel) + peak.index;
    double bend = line[-1] - 2.0 * line[0] + line[1];
    event->peak_shift = bend != 0 ? CLAMP((line[-1] - line[1]) / (2 * bend), -0.5, 0.5) : 0;
    shape->polarity = line[0] < 0 ? -1 : 1;

    float smooth[2 * REACH + 1], sharp[2 * REACH + 1];
    tw_ied_centre(tw_ied_block_line(block, TW_IED_SMOOTH, peak.channel) + peak.index, event->peak_shift,
                  REACH, smooth);
    tw_ied_centre(line, event->peak_shift, REACH, sharp);
    for (int i = 0; i <= 2 * REACH; i++) {
        smooth[i] *= (float)shape->polarity;
        sharp[i] *= (float)shape->polarity;
    }
    Wave wave = {.smooth = smooth + REACH, .sharp = sharp + REACH, .height = sharp[REACH]};
    double steepest = 0;
    for (int i = -14; i < 14; i++)
        steepest = MAX(steepest, fabsf(wave.smooth[i + 1] - wave.smooth[i]));

    measure_limbs(&wave, event);
    measure_slow_wave(&wave, event);
    compare_with_near(&wave, event, steepest);
    compare_with_usual(block, peak, &wave, event, steepest);
    measure_fast(event);

    TwIedPoint *points[] = {&shape->start, &shape->peak, &shape->end, &shape->slow_peak, &shape->slow_end};
    for (guint i = 0; i < G_N_ELEMENTS(points); i++)
        points[i]->value_uv *= shape->polarity;
}
