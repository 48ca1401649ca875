#include "recording/derived.h"

#include "recording/source.h"

typedef struct {
    TwRecording *base;
    TwDeriveFunc derive;
    gpointer data;
    GDestroyNotify destroy;
} Derived;

static gboolean read_derived(const TwSource *source, const guint *signals, guint n_signals, gint64 first,
                             gsize count, float *const *values, GError **error)
{
    const Derived *derived = source->state;
    return derived->derive(derived->base, derived->data, signals, n_signals, first, count, values, error);
}

static GArray *read_annotations(const TwSource *source, GPtrArray *warnings, const TwProgress *progress,
                                GError **error)
{
    return tw_recording_annotations(((const Derived *)source->state)->base, warnings, progress, error);
}

static gboolean hash_derived(const TwSource *source, double span_s, GChecksum *checksum, GError **error)
{
    const TwSource *base = tw_recording_source(((const Derived *)source->state)->base);
    for (guint s = 0; s < source->signals->len; s++)
        g_checksum_update(checksum, (const guchar *)g_array_index(source->signals, TwSignal, s).label, -1);
    return base->kind->hash(base, span_s, checksum, error);
}

static void free_derived(gpointer state)
{
    Derived *derived = state;
    derived->destroy(derived->data);
    tw_recording_unref(derived->base);
    g_free(derived);
}

TwRecording *tw_recording_new_derived(TwRecording *base, const TwSignal *signals, guint n_signals,
                                      TwDeriveFunc derive, gpointer data, GDestroyNotify destroy)
{
    static const TwSourceKind kind = {read_derived, read_annotations, hash_derived, free_derived};
    const TwSource *original = tw_recording_source(base);
    Derived derived = {tw_recording_ref(base), derive, data, destroy};
    g_autoptr(TwSource) source = tw_source_new(&kind, g_memdup2(&derived, sizeof derived));
    source->path = g_strdup(original->path);
    source->format = g_strdup(original->format);
    source->patient = g_strdup(original->patient);
    source->description = g_strdup(original->description);
    source->start = original->start ? g_date_time_ref(original->start) : NULL;
    source->duration_s = original->duration_s;
    source->record_s = original->record_s;
    g_array_append_vals(source->gaps, original->gaps->data, original->gaps->len);
    for (guint s = 0; s < n_signals; s++) {
        TwSignal signal = signals[s];
        signal.label = g_strdup(signal.label);
        signal.unit = g_strdup(signal.unit);
        g_array_append_val(source->signals, signal);
    }
    return tw_recording_new_from_source(source);
}
