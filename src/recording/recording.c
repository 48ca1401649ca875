#include "recording/label.h"
#include "recording/source.h"
#include "runtime/warnings.h"

#include <math.h>

#define DIGEST_SPAN_S 300.0
#define TIME_SLACK_S 1e-6

struct TwRecording {
    TwSource *source;
    TwCorrection correction;
    TwSignal *signals; /* the source's, scaled by the correction; their texts are borrowed */
};

static void clear_signal(gpointer data)
{
    TwSignal *signal = data;
    g_free(signal->label);
    g_free(signal->unit);
}

TwSource *tw_source_new(const TwSourceKind *kind, gpointer state)
{
    TwSource *source = g_atomic_rc_box_new0(TwSource);
    source->kind = kind;
    source->state = state;
    source->signals = g_array_new(FALSE, TRUE, sizeof(TwSignal));
    g_array_set_clear_func(source->signals, clear_signal);
    source->gaps = g_array_new(FALSE, FALSE, sizeof(TwSpan));
    source->warnings = tw_warnings_new();
    source->annotation_warnings = tw_warnings_new();
    g_mutex_init(&source->annotations_lock);
    return source;
}

static void clear_source(gpointer data)
{
    TwSource *source = data;
    source->kind->free_state(source->state);
    g_free(source->path);
    g_free(source->format);
    g_free(source->digest);
    g_free(source->patient);
    g_free(source->description);
    g_clear_pointer(&source->start, g_date_time_unref);
    g_array_unref(source->signals);
    g_array_unref(source->gaps);
    g_ptr_array_unref(source->warnings);
    g_clear_pointer(&source->annotations, g_array_unref);
    g_ptr_array_unref(source->annotation_warnings);
    g_mutex_clear(&source->annotations_lock);
}

void tw_source_unref(TwSource *source)
{
    g_atomic_rc_box_release_full(source, clear_source);
}

static double gain_of(const TwRecording *recording, const TwSignal *signal)
{
    return signal->kind != TW_SIGNAL_OTHER && g_str_equal(signal->unit, "uV") ? recording->correction.gain
                                                                              : 1;
}

static TwRecording *view_source(TwSource *source, TwCorrection correction)
{
    TwRecording *recording = g_atomic_rc_box_new0(TwRecording);
    recording->source = g_atomic_rc_box_acquire(source);
    recording->correction = correction;
    recording->signals = g_new(TwSignal, source->signals->len);
    for (guint i = 0; i < source->signals->len; i++) {
        TwSignal signal = g_array_index(source->signals, TwSignal, i);
        double gain = gain_of(recording, &signal), low = signal.low * gain, high = signal.high * gain;
        signal.low = fmin(low, high);
        signal.high = fmax(low, high);
        signal.step *= fabs(gain);
        recording->signals[i] = signal;
    }
    return recording;
}

TwRecording *tw_recording_new_from_source(TwSource *source)
{
    return view_source(source, (TwCorrection){.gain = 1});
}

TwRecording *tw_recording_corrected(TwRecording *recording, TwCorrection correction)
{
    if (!isnormal(correction.gain))
        correction.gain = 1;
    return view_source(recording->source, correction);
}

TwCorrection tw_recording_correction(const TwRecording *recording)
{
    return recording->correction;
}

TwRecording *tw_recording_ref(TwRecording *recording)
{
    return g_atomic_rc_box_acquire(recording);
}

static void clear_recording(gpointer data)
{
    TwRecording *recording = data;
    g_free(recording->signals);
    tw_source_unref(recording->source);
}

void tw_recording_unref(TwRecording *recording)
{
    if (recording)
        g_atomic_rc_box_release_full(recording, clear_recording);
}

const TwSource *tw_recording_source(const TwRecording *recording)
{
    return recording->source;
}

const char *tw_recording_path(const TwRecording *recording)
{
    return recording->source->path;
}

const char *tw_recording_format(const TwRecording *recording)
{
    return recording->source->format ? recording->source->format : "EDF+C";
}

double tw_recording_duration_s(const TwRecording *recording)
{
    return recording->source->duration_s;
}

GDateTime *tw_recording_start(const TwRecording *recording)
{
    return recording->source->start;
}

const char *tw_recording_patient(const TwRecording *recording)
{
    return recording->source->patient ? recording->source->patient : "";
}

const char *tw_recording_description(const TwRecording *recording)
{
    return recording->source->description ? recording->source->description : "";
}

const GPtrArray *tw_recording_warnings(const TwRecording *recording)
{
    return recording->source->warnings;
}

const TwSpan *tw_recording_gaps(const TwRecording *recording, guint *count)
{
    *count = recording->source->gaps->len;
    return (const TwSpan *)recording->source->gaps->data;
}

gboolean tw_recording_covers(const TwRecording *recording, double start_s, double end_s)
{
    if (!(start_s >= -TIME_SLACK_S && end_s <= recording->source->duration_s + TIME_SLACK_S))
        return FALSE;
    guint count;
    const TwSpan *gaps = tw_recording_gaps(recording, &count);
    for (guint i = 0; i < count && gaps[i].start_s < end_s - TIME_SLACK_S; i++) {
        if (gaps[i].end_s > start_s + TIME_SLACK_S)
            return FALSE;
    }
    return TRUE;
}

guint tw_recording_n_signals(const TwRecording *recording)
{
    return recording->source->signals->len;
}

const TwSignal *tw_recording_signal(const TwRecording *recording, guint index)
{
    g_assert(index < tw_recording_n_signals(recording));
    return &recording->signals[index];
}

int tw_recording_find_electrode(const TwRecording *recording, TwElectrode electrode)
{
    for (guint i = 0; electrode != TW_NO_ELECTRODE && i < tw_recording_n_signals(recording); i++) {
        if (recording->signals[i].electrode == electrode)
            return (int)i;
    }
    return -1;
}

int tw_recording_find_label(const TwRecording *recording, const char *label)
{
    guint count = tw_recording_n_signals(recording);
    for (guint i = 0; i < count; i++) {
        if (g_str_equal(recording->signals[i].label, label))
            return (int)i;
    }
    for (guint i = 0; i < count; i++) {
        if (tw_labels_match(recording->signals[i].label, label))
            return (int)i;
    }
    return -1;
}

TwElectrodeSet tw_recording_electrodes(const TwRecording *recording)
{
    TwElectrodeSet set = 0;
    for (guint i = 0; i < tw_recording_n_signals(recording); i++) {
        if (recording->signals[i].electrode != TW_NO_ELECTRODE)
            set |= TW_ELECTRODE_BIT(recording->signals[i].electrode);
    }
    return set;
}

gboolean tw_recording_read(TwRecording *recording, const guint *signals, guint n_signals, gint64 first,
                           gsize count, float *const *values, GError **error)
{
    if (n_signals == 0)
        return TRUE;
    for (guint s = 0; s < n_signals; s++) {
        for (gsize i = 0; i < count; i++)
            values[s][i] = NAN;
    }
    const TwSource *source = recording->source;
    gint64 total = llround(source->duration_s * tw_recording_signal(recording, signals[0])->rate_hz);
    gint64 from = MAX(first, 0), to = MIN(first + (gint64)count, total);
    if (from >= to)
        return TRUE;

    g_autofree float **inside = g_new(float *, n_signals);
    for (guint s = 0; s < n_signals; s++)
        inside[s] = values[s] + (from - first);
    if (!source->kind->read(source, signals, n_signals, from, to - from, inside, error))
        return FALSE;
    for (guint s = 0; s < n_signals; s++) {
        float gain = gain_of(recording, &recording->signals[signals[s]]);
        for (gint64 i = 0; gain != 1 && i < to - from; i++)
            inside[s][i] *= gain;
    }
    return TRUE;
}

GArray *tw_recording_annotations(TwRecording *recording, GPtrArray *warnings, const TwProgress *progress,
                                 GError **error)
{
    TwSource *source = recording->source;
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&source->annotations_lock);
    if (!source->annotations)
        source->annotations =
            source->kind->read_annotations(source, source->annotation_warnings, progress, error);
    if (!source->annotations)
        return NULL;
    tw_warn_all(warnings, source->annotation_warnings);
    return g_array_ref(source->annotations);
}

char *tw_recording_digest(TwRecording *recording, GError **error)
{
    TwSource *source = recording->source;
    if (!g_atomic_pointer_get(&source->digest)) {
        g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
        if (!source->kind->hash(source, DIGEST_SPAN_S, checksum, error))
            return NULL;
        char *digest = g_strdup(g_checksum_get_string(checksum));
        if (!g_atomic_pointer_compare_and_exchange(&source->digest, NULL, digest))
            g_free(digest);
    }
    return g_strdup(g_atomic_pointer_get(&source->digest));
}
