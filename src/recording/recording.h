/* A recording: signals on one time axis, in a file or in memory. It never changes once made, is reference
 * counted, and may be read from any number of threads at once. */
#pragma once

#include "recording/annotation.h"
#include "recording/electrode.h"
#include "runtime/progress.h"

typedef struct TwRecording TwRecording;

typedef enum { TW_SIGNAL_EEG, TW_SIGNAL_ECG, TW_SIGNAL_EOG, TW_SIGNAL_EMG, TW_SIGNAL_OTHER } TwSignalKind;

typedef struct {
    char *label;
    char *unit; /* of the values read: "uV" for every voltage */
    double rate_hz;
    TwSignalKind kind;
    TwElectrode electrode; /* for a signal against the recording's reference, else TW_NO_ELECTRODE */
    /* For a ready-made pair such as Fp1-F7, else TW_NO_ELECTRODE. Where a whole head is recorded against one
     * electrode or the ears, its signals have both `electrode` and `pair`. */
    TwElectrode pair[2];
    double low, high; /* where the amplifier clips, in `unit` */
    double step;      /* one digital step, in `unit`; 0 for samples that were never digitised */
} TwSignal;

typedef struct {
    double start_s, end_s;
} TwSpan;

/* A reader's repairs, seen by everything that reads the recording. */
typedef struct {
    double gain;        /* multiplies every voltage; negative for a wrong polarity */
    TwElectrodeSet bad; /* left out of averages */
} TwCorrection;

/* EDF, EDF+, BDF or BDF+. Reads the header and finds the gaps, in a time that does not grow with the length.
 * Open it again to see what a file that is still being written has gained. */
TwRecording *tw_recording_open(const char *path, GError **error);

/* In memory, in uV, all at one rate: `samples` holds `n_samples` for each label in turn, and is copied.
 * `annotations` may be NULL. */
TwRecording *tw_recording_new(const char *const *labels, guint n_signals, double rate_hz,
                              const float *samples, gsize n_samples, GArray *annotations);

/* Writes `count` samples from sample `first` for each label in turn. Called from several threads at once. */
typedef void (*TwFillFunc)(gpointer data, gint64 first, gsize count, float *samples);

/* Like tw_recording_new(), with samples that are worked out whenever they are read. */
TwRecording *tw_recording_new_computed(const char *const *labels, guint n_signals, double rate_hz,
                                       gsize n_samples, GArray *annotations, TwFillFunc fill, gpointer data,
                                       GDestroyNotify destroy);

/* The same signals with another correction, which replaces the one before. */
TwRecording *tw_recording_corrected(TwRecording *recording, TwCorrection correction);
TwCorrection tw_recording_correction(const TwRecording *recording);

TwRecording *tw_recording_ref(TwRecording *recording);
void tw_recording_unref(TwRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwRecording, tw_recording_unref)

const char *tw_recording_path(const TwRecording *recording);   /* absolute; NULL in memory */
const char *tw_recording_format(const TwRecording *recording); /* "EDF+C" and so on */
double tw_recording_duration_s(const TwRecording *recording);  /* gaps included */
/* Clock time of the first sample as the header gives it, held as UTC; NULL when unknown. */
GDateTime *tw_recording_start(const TwRecording *recording);
/* The header's patient and recording fields. */
const char *tw_recording_patient(const TwRecording *recording);
const char *tw_recording_description(const TwRecording *recording);
/* What was assumed or lost while opening. */
const GPtrArray *tw_recording_warnings(const TwRecording *recording);
const TwSpan *tw_recording_gaps(const TwRecording *recording, guint *count);
/* Whether the whole span lies inside the recording and outside every gap. */
gboolean tw_recording_covers(const TwRecording *recording, double start_s, double end_s);

guint tw_recording_n_signals(const TwRecording *recording);
const TwSignal *tw_recording_signal(const TwRecording *recording, guint index);
/* The index of the first such signal, or -1. A label matches in any case, with or without "EEG " and "-REF".
 */
int tw_recording_find_electrode(const TwRecording *recording, TwElectrode electrode);
int tw_recording_find_label(const TwRecording *recording, const char *label);
TwElectrodeSet tw_recording_electrodes(const TwRecording *recording);

/* Reads `count` samples, from sample number `first`, of signals that share one rate, into
 * values[0..n_signals). Sample i lies at i / rate_hz seconds. Gaps, and times outside the recording, read as
 * NAN. */
gboolean tw_recording_read(TwRecording *recording, const guint *signals, guint n_signals, gint64 first,
                           gsize count, float *const *values, GError **error);

/* All annotations by onset, not to be modified; release with g_array_unref(). The first call walks the whole
 * file, so the window makes it on a worker. `warnings` may be NULL. */
GArray *tw_recording_annotations(TwRecording *recording, GPtrArray *warnings, const TwProgress *progress,
                                 GError **error);

/* Hex digest that knows the recording by content, whatever its name, place or correction. It takes a bounded
 * time. A file that grows keeps its digest once it holds five minutes. */
char *tw_recording_digest(TwRecording *recording, GError **error);
