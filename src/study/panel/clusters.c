#include "study/panel/clusters.h"

#include "montage/stretch.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define RATE_HZ 256.0
#define SHARPNESS_LAG 6 /* samples: about half a spike's width */
#define MARGIN_S (2 * SHARPNESS_LAG / RATE_HZ)
#define MAX_SPAN_S 60.0
#define MAX_MARKS 2000
#define TIE 1e-6

static double end_of(const TwMark *mark)
{
    return mark->onset_s + mark->duration_s;
}

static gboolean overlap_by_half(const TwMark *a, const TwMark *b)
{
    double overlap_s = fmin(end_of(a), end_of(b)) - fmax(a->onset_s, b->onset_s);
    return overlap_s + TIE >= fmin(a->duration_s, b->duration_s) / 2;
}

static guint find_root(guint *parents, guint index)
{
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

GPtrArray *tw_marks_cluster(const GPtrArray *marks)
{
    g_autofree guint *parents = g_new(guint, marks->len);
    for (guint i = 0; i < marks->len; i++)
        parents[i] = i;
    TwMark **all = (TwMark **)marks->pdata;
    for (guint i = 0; i < marks->len; i++)
        for (guint j = i + 1; j < marks->len && all[j]->onset_s <= end_of(all[i]); j++)
            if (overlap_by_half(all[i], all[j])) {
                guint root = find_root(parents, i);
                parents[find_root(parents, j)] = root;
            }

    GPtrArray *clusters = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autofree GPtrArray **by_root = g_new0(GPtrArray *, marks->len);
    for (guint i = 0; i < marks->len; i++) {
        GPtrArray **cluster = &by_root[find_root(parents, i)];
        if (!*cluster)
            g_ptr_array_add(clusters, *cluster = g_ptr_array_new());
        g_ptr_array_add(*cluster, all[i]);
    }
    return clusters;
}

guint tw_cluster_count_raters(const GPtrArray *cluster)
{
    g_autoptr(GHashTable) raters = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < cluster->len; i++)
        if (((TwMark *)cluster->pdata[i])->rater)
            g_hash_table_add(raters, ((TwMark *)cluster->pdata[i])->rater);
    return g_hash_table_size(raters);
}

/* A mark's part of its line, on the time axis that the whole cluster shares. */
typedef struct {
    const TwMark *mark;
    const TwTrace *trace;
    gsize first, end;
    double mean, norm;
} Wave;

static double sample(const Wave *wave, gsize index)
{
    return isfinite(wave->trace->values[index]) ? wave->trace->values[index] : 0;
}

static void cut_wave(Wave *wave, double shift_s)
{
    double from = (wave->mark->onset_s + shift_s - wave->trace->start_s) * RATE_HZ;
    double last = (double)wave->trace->count - 1 - SHARPNESS_LAG;
    wave->first = (gsize)fmin(fmax(round(from), SHARPNESS_LAG), last);
    wave->end = 1 + (gsize)fmin(fmax(round(from + wave->mark->duration_s * RATE_HZ), wave->first), last);
    for (gsize i = wave->first; i < wave->end; i++)
        wave->mean += sample(wave, i) / (wave->end - wave->first);
    for (gsize i = wave->first; i < wave->end; i++)
        wave->norm = hypot(wave->norm, sample(wave, i) - wave->mean);
}

/* Each wave is zero outside its mark. The sign is dropped, since it turns with the derivation. */
static double likeness(const Wave *a, const Wave *b)
{
    double product = 0;
    for (gsize i = MAX(a->first, b->first); i < MIN(a->end, b->end); i++)
        product += (sample(a, i) - a->mean) * (sample(b, i) - b->mean);
    return a->norm > 0 && b->norm > 0 ? fabs(product) / (a->norm * b->norm) : 0;
}

/* Two marks always tie; the larger wave then wins. */
static const Wave *most_typical(const Wave *waves, guint count)
{
    const Wave *best = waves;
    double best_sum = -1;
    for (guint i = 0; i < count; i++) {
        double sum = 0;
        for (guint j = 0; j < count; j++)
            sum += i == j ? 0 : likeness(&waves[i], &waves[j]);
        if (sum > best_sum + TIE || (sum > best_sum - TIE && waves[i].norm > best->norm)) {
            best = &waves[i];
            best_sum = sum;
        }
    }
    return best;
}

/* By curvature, since the slow wave within a mark is often taller than the spike. */
static double sharpest_time(const Wave *wave)
{
    gsize peak = wave->first;
    double greatest = -1;
    for (gsize i = wave->first; i < wave->end; i++) {
        double bend =
            fabs(2 * sample(wave, i) - sample(wave, i - SHARPNESS_LAG) - sample(wave, i + SHARPNESS_LAG));
        if (bend > greatest) {
            greatest = bend;
            peak = i;
        }
    }
    return wave->trace->start_s + peak / RATE_HZ;
}

const TwMark *tw_cluster_representative(const GPtrArray *cluster, TwRecording *recording, double shift_s,
                                        double *peak_s, GError **error)
{
    g_autoptr(GPtrArray) lines = tw_derivations_new();
    g_autofree Wave *waves = g_new0(Wave, cluster->len);
    TwSpan span = {INFINITY, -INFINITY};
    for (guint i = 0; i < cluster->len; i++) {
        const TwMark *mark = cluster->pdata[i];
        TwDerivation *line = mark->channel ? tw_derivation_new(recording, mark->channel, NULL) : NULL;
        if (!line)
            continue;
        waves[lines->len].mark = mark;
        g_ptr_array_add(lines, line);
        span = (TwSpan){fmin(span.start_s, mark->onset_s), fmax(span.end_s, end_of(mark))};
    }
    if (lines->len == 0) {
        tw_refuse(error, _("Its marks name no channel of the recording."));
        return NULL;
    }
    if (span.end_s - span.start_s > MAX_SPAN_S || lines->len > MAX_MARKS) {
        tw_refuse(error, _("Its marks run together for too long to be one event."));
        return NULL;
    }
    const TwFilterSettings filters = {
        .highpass_hz = 1, .lowpass_hz = 45, .zero_phase = TRUE, .rate_hz = RATE_HZ};
    g_autoptr(TwStretch) stretch = tw_stretch_read(recording, lines, span.start_s + shift_s - MARGIN_S,
                                                   span.end_s - span.start_s + 2 * MARGIN_S, &filters, error);
    if (!stretch)
        return NULL;
    for (guint i = 0; i < lines->len; i++) {
        waves[i].trace = &stretch->traces[i];
        cut_wave(&waves[i], shift_s);
    }
    const Wave *best = most_typical(waves, lines->len);
    *peak_s = sharpest_time(best);
    return best->mark;
}
