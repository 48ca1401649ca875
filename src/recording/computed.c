/* Recordings without a file: worked out on demand, or held in memory. */
#include "recording/label.h"
#include "recording/source.h"

#include <math.h>

/* Nothing clips; the limits only have to lie beyond any EEG. */
#define UNCLIPPED_UV 1e6

typedef struct {
    TwFillFunc fill;
    gpointer data;
    GDestroyNotify destroy;
    gsize n_samples;
} Computed;

typedef struct {
    float *samples;
    guint n_signals;
    gsize n_samples;
} Held;

static float *compute(const TwSource *source, gint64 first, gsize count)
{
    const Computed *computed = source->state;
    float *all = g_new(float, count * source->signals->len);
    if (all)
        computed->fill(computed->data, first, count, all);
    return all;
}

static gboolean read_computed(const TwSource *source, const guint *signals, guint n_signals, gint64 first,
                              gsize count, float *const *values, GError **error)
{
    g_autofree float *all = compute(source, first, count);
    for (guint s = 0; s < n_signals; s++)
        memcpy(values[s], all + signals[s] * count, count * sizeof *all);
    return TRUE;
}

static gboolean hash_computed(const TwSource *source, double span_s, GChecksum *checksum, GError **error)
{
    const Computed *computed = source->state;
    gsize count = MIN(computed->n_samples, (gsize)(span_s / source->record_s));
    g_autofree float *all = compute(source, 0, count);
    g_checksum_update(checksum, (const guchar *)all, count * source->signals->len * sizeof *all);
    for (guint s = 0; s < source->signals->len; s++)
        g_checksum_update(checksum, (const guchar *)g_array_index(source->signals, TwSignal, s).label, -1);
    return TRUE;
}

static void free_computed(gpointer state)
{
    Computed *computed = state;
    if (computed->destroy)
        computed->destroy(computed->data);
    g_free(computed);
}

static TwSource *new_source(const char *const *labels, guint n_signals, double rate_hz, GArray *annotations,
                            Computed computed)
{
    static const TwSourceKind kind = {read_computed, NULL, hash_computed, free_computed};
    TwSource *source = tw_source_new(&kind, g_memdup2(&computed, sizeof computed));
    source->duration_s = computed.n_samples / rate_hz;
    source->record_s = 1 / rate_hz;
    for (guint s = 0; s < n_signals; s++) {
        TwSignal signal = {g_strdup(labels[s]), g_strdup("uV"), rate_hz, .low = -UNCLIPPED_UV,
                           .high = UNCLIPPED_UV};
        g_array_append_val(source->signals, signal);
    }
    tw_labels_interpret((TwSignal *)source->signals->data, n_signals);

    source->annotations = tw_annotations_new();
    for (guint i = 0; annotations && i < annotations->len; i++) {
        const TwAnnotation *given = &g_array_index(annotations, TwAnnotation, i);
        tw_annotations_add(source->annotations, given->onset_s, given->duration_s, given->text);
    }
    tw_annotations_sort(source->annotations);
    return source;
}

TwRecording *tw_recording_new_computed(const char *const *labels, guint n_signals, double rate_hz,
                                       gsize n_samples, GArray *annotations, TwFillFunc fill, gpointer data,
                                       GDestroyNotify destroy)
{
    g_autoptr(TwSource) source =
        new_source(labels, n_signals, rate_hz, annotations, (Computed){fill, data, destroy, n_samples});
    return tw_recording_new_from_source(source);
}

static void fill_from_held(gpointer data, gint64 first, gsize count, float *samples)
{
    const Held *held = data;
    for (guint s = 0; s < held->n_signals; s++)
        memcpy(samples + s * count, held->samples + s * held->n_samples + first, count * sizeof *samples);
}

static void free_held(gpointer data)
{
    g_free(((Held *)data)->samples);
    g_free(data);
}

static gboolean all_missing(const Held *held, gsize sample)
{
    for (guint s = 0; s < held->n_signals; s++) {
        if (!isnan(held->samples[s * held->n_samples + sample]))
            return FALSE;
    }
    return TRUE;
}

TwRecording *tw_recording_new(const char *const *labels, guint n_signals, double rate_hz,
                              const float *samples, gsize n_samples, GArray *annotations)
{
    Held *held = g_new(Held, 1);
    *held = (Held){g_memdup2(samples, n_signals * n_samples * sizeof *samples), n_signals, n_samples};
    g_autoptr(TwSource) source = new_source(labels, n_signals, rate_hz, annotations,
                                            (Computed){fill_from_held, held, free_held, n_samples});
    for (gsize i = 0; n_signals > 0 && i < n_samples; i++) {
        gsize first = i;
        while (i < n_samples && all_missing(held, i))
            i++;
        TwSpan gap = {first / rate_hz, i / rate_hz};
        if (i > first)
            g_array_append_val(source->gaps, gap);
    }
    return tw_recording_new_from_source(source);
}
