#include "analysis/ied/waveforms.h"

#include "dsp/fir.h"
#include "formats/file.h"
#include "runtime/parallel.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_BYTES (512 * TW_MIB)
#define LARGEST_UV 1e7
#define LONGEST_NUMBER 64
#define PIECE 64

static gboolean is_separator(char c)
{
    return g_ascii_isspace(c) || c == ',' || c == ';';
}

/* strtod() would take as long as the wavelets do. Plain decimals are read here, and the rest left to it. */
static gboolean parse_number(const char *text, gsize length, double *value)
{
    gsize at = text[0] == '-' || text[0] == '+', n_digits = 0;
    double digits = 0, scale = 0;
    for (; at < length && (g_ascii_isdigit(text[at]) || (text[at] == '.' && scale == 0)); at++) {
        scale = text[at] == '.' ? 1 : 10 * scale;
        if (text[at] != '.') {
            digits = 10 * digits + (text[at] - '0');
            n_digits++;
        }
    }
    *value = (text[0] == '-' ? -digits : digits) / MAX(scale, 1);
    if (length >= LONGEST_NUMBER || n_digits == 0)
        return FALSE;
    if (at == length)
        return TRUE;
    if (length - at == 4 && g_ascii_tolower(text[at]) == 'e' &&
        (text[at + 1] == '+' || text[at + 1] == '-') && text[at + 2] == '0' &&
        g_ascii_isdigit(text[at + 3])) {
        static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
        *value =
            text[at + 1] == '+' ? *value * powers[text[at + 3] - '0'] : *value / powers[text[at + 3] - '0'];
        return TRUE;
    }
    char copy[LONGEST_NUMBER] = {0}, *end;
    memcpy(copy, text, length);
    *value = g_ascii_strtod(copy, &end);
    return end == copy + length;
}

static gboolean parse_line(const char *text, const char *end, GArray *values, GError **error)
{
    guint before = values->len;
    while (text < end && *text != '#') {
        const char *start = text;
        while (text < end && !is_separator(*text))
            text++;
        if (text++ == start)
            continue;
        double value;
        if (!parse_number(start, text - 1 - start, &value) || !(fabs(value) <= LARGEST_UV)) {
            g_autofree char *shown = g_utf8_make_valid(start, MIN(text - 1 - start, 20));
            return tw_refuse(error, _("“%s” is not a voltage"), shown);
        }
        if (values->len == TW_IED_MAX_WAVEFORMS * TW_IED_WINDOW)
            return tw_refuse(error, _("A file may hold at most %d waveforms"), TW_IED_MAX_WAVEFORMS);
        float sample = (float)value;
        g_array_append_val(values, sample);
    }
    /* Long lines are whole waveforms; counting each stops a short one from shifting all that follow. */
    guint count = values->len - before;
    if (count > TW_IED_WINDOW / 2 && count % TW_IED_WINDOW)
        return tw_refuse(error, _("There are %u numbers, but each waveform needs %d"), count, TW_IED_WINDOW);
    return TRUE;
}

GArray *tw_ied_waveforms_parse(GBytes *bytes, const char *name, GError **error)
{
    gsize length, at = 0;
    const char *text = g_bytes_get_data(bytes, &length);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(float));
    if (length >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0)
        at = 3;
    for (guint line = 1; at < length; line++) {
        const char *end = memchr(text + at, '\n', length - at);
        end = end ? end : text + length;
        if (!parse_line(text + at, end, values, error)) {
            g_prefix_error(error, _("%s, line %u: "), name, line);
            return NULL;
        }
        at = end - text + 1;
    }
    if (values->len && values->len % TW_IED_WINDOW == 0)
        return g_steal_pointer(&values);
    tw_refuse(error, _("There are %u numbers, but each waveform needs %d"), values->len, TW_IED_WINDOW);
    g_prefix_error(error, "%s: ", name);
    return NULL;
}

GArray *tw_ied_waveforms_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = tw_file_read(path, MAX_BYTES, error);
    return bytes ? tw_ied_waveforms_parse(bytes, path, error) : NULL;
}

typedef struct {
    const float *samples;
    gsize count;
    const GArray *features;
    TwIedNormalization normalization;
    float *values; /* where the rows go, */
    TwNpy *npy;    /* or else here */
    TwIedEvent blank;
} Work;

static void measure_channel(Work *work)
{
    g_autofree double *levels = g_new(double, work->count);
    double mean = 0, square = 0, n_samples = (double)work->count * TW_IED_WINDOW;
    for (gsize w = 0; w < work->count; w++) {
        double sum = 0;
        for (gsize i = w * TW_IED_WINDOW; i < (w + 1) * TW_IED_WINDOW; i++) {
            mean += work->samples[i];
            sum += (double)work->samples[i] * work->samples[i];
        }
        square += sum;
        levels[w] = sqrt(sum / TW_IED_WINDOW);
    }
    work->blank.channel_mean_uv = mean / n_samples;
    work->blank.channel_sd_uv = sqrt(fabs(square / n_samples - pow(mean / n_samples, 2)));
    work->blank.channel_rms_uv = tw_median(levels, work->count);
}

static gboolean extract_piece(gsize index, guint worker, gpointer data, GError **error)
{
    Work *work = data;
    const int pad = (TW_IED_WAVE_LENGTH - TW_IED_WINDOW) / 2;
    gsize first = index * PIECE, count = MIN(PIECE, work->count - first);
    g_autofree TwIedEvent *events = g_new(TwIedEvent, count);
    for (gsize i = 0; i < count; i++) {
        events[i] = work->blank;
        memcpy(events[i].wave_uv + pad, work->samples + (first + i) * TW_IED_WINDOW,
               TW_IED_WINDOW * sizeof(float));
        tw_fir_mirror(events[i].wave_uv + pad, TW_IED_WINDOW, pad);
    }
    g_autofree float *rows = work->npy ? g_new(float, count * work->features->len) : NULL;
    tw_ied_extract(work->features, (TwIedPreparation){work->normalization}, events, count,
                   work->npy ? rows : work->values + first * work->features->len);
    return !work->npy || tw_npy_put(work->npy, first, count, rows, error);
}

static gboolean extract_all(Work *work, const TwProgress *progress, GError **error)
{
    measure_channel(work);
    return tw_parallel_for((work->count + PIECE - 1) / PIECE, extract_piece, work, progress, error);
}

float *tw_ied_waveforms_extract(const GArray *waveforms, const GArray *features,
                                TwIedNormalization normalization, const TwProgress *progress, GError **error)
{
    gsize count = waveforms->len / TW_IED_WINDOW;
    g_autofree float *values = g_new(float, count * features->len);
    Work work = {(const float *)waveforms->data, count, features, normalization, .values = values};
    return extract_all(&work, progress, error) ? g_steal_pointer(&values) : NULL;
}

gboolean tw_ied_waveforms_extract_to(TwNpy *npy, const GArray *waveforms, const GArray *features,
                                     TwIedNormalization normalization, const TwProgress *progress,
                                     GError **error)
{
    Work work = {(const float *)waveforms->data, waveforms->len / TW_IED_WINDOW, features, normalization,
                 .npy = npy};
    return extract_all(&work, progress, error);
}
