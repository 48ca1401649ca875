/* Follows a file that grows, shrinks or vanishes. Its size is polled, since network drives send no notice. */
#include "app/review/document-private.h"

#include "app/shell/job.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#define CHECK_INTERVAL_MS 1000
#define CHECKS_UNTIL_STILL 15

typedef struct {
    TwRecording *before, *after;
    gboolean is_another;
} Reopening;

static void tell(TwDocument *self, const char *sentence)
{
    guint n_before = self->warnings->len;
    tw_warn(self->warnings, "%s", sentence);
    if (self->warnings->len > n_before)
        g_signal_emit_by_name(self, "notices-changed");
}

/* -1 for a file that is gone. */
static goffset size_of(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 ? status.st_size : -1;
}

/* A longer file under the same name may be another recording. */
static gboolean starts_alike(TwRecording *before, TwRecording *after)
{
    enum { COUNT = 256 };
    float old_values[COUNT], new_values[COUNT];
    GDateTime *old_start = tw_recording_start(before), *new_start = tw_recording_start(after);
    guint first_signal = 0;
    g_autoptr(TwRecording) plain = tw_recording_corrected(before, (TwCorrection){.gain = 1});
    if (tw_recording_n_signals(after) == 0 ||
        tw_recording_n_signals(after) != tw_recording_n_signals(before) ||
        (old_start && new_start && !g_date_time_equal(old_start, new_start)) ||
        !tw_recording_read(plain, &first_signal, 1, 0, COUNT, (float *[]){old_values}, NULL) ||
        !tw_recording_read(after, &first_signal, 1, 0, COUNT, (float *[]){new_values}, NULL))
        return FALSE;
    for (int i = 0; i < COUNT; i++)
        if (old_values[i] < new_values[i] || old_values[i] > new_values[i])
            return FALSE;
    return TRUE;
}

static gboolean reopen(gpointer data, const TwProgress *progress, GError **error)
{
    Reopening *reopening = data;
    g_autoptr(TwRecording) after = tw_recording_open(tw_recording_path(reopening->before), NULL);
    reopening->is_another = after && !starts_alike(reopening->before, after);
    if (after && !reopening->is_another &&
        tw_recording_duration_s(after) > tw_recording_duration_s(reopening->before))
        reopening->after = g_steal_pointer(&after);
    return TRUE;
}

static void on_reopened(gpointer owner, gpointer data, const GError *error)
{
    TwDocument *self = owner;
    const Reopening *reopening = data;
    if (reopening->is_another)
        tell(self, _("Another recording has taken this file’s name. Open the file again to see it."));
    if (!reopening->after)
        return;
    self->quiet_checks = 0;
    tw_document_grow(self, reopening->after);
}

static void free_reopening(gpointer data)
{
    Reopening *reopening = data;
    tw_recording_unref(reopening->before);
    g_clear_pointer(&reopening->after, tw_recording_unref);
    g_free(reopening);
}

static gboolean check_size(gpointer data)
{
    static const TwJob job = {.work = reopen, .done = on_reopened, .free_data = free_reopening};
    TwDocument *self = data;
    if (++self->quiet_checks == CHECKS_UNTIL_STILL)
        g_signal_emit_by_name(self, "notices-changed");
    goffset bytes = size_of(tw_recording_path(self->recording));
    if (bytes < 0) {
        tell(self, _("The file has been moved or deleted. To be sure of a copy, export the recording now."));
    } else if (bytes < self->file_bytes) {
        tell(self, _("The file has become shorter since it was opened. Its end may no longer be readable."));
    } else if (bytes > self->file_bytes && !self->reopen_job) {
        Reopening *reopening = g_new0(Reopening, 1);
        reopening->before = tw_recording_ref(self->recording);
        self->file_bytes = bytes;
        tw_job_start(&job, self, &self->reopen_job, reopening);
    }
    return G_SOURCE_CONTINUE;
}

gboolean tw_document_is_growing(TwDocument *self)
{
    return self->watch_source && self->quiet_checks < CHECKS_UNTIL_STILL;
}

void tw_document_stop_watching(TwDocument *self)
{
    g_clear_handle_id(&self->watch_source, g_source_remove);
    tw_job_cancel(&self->reopen_job);
}

void tw_document_watch_file(TwDocument *self)
{
    const char *path = tw_recording_path(self->recording);
    tw_document_stop_watching(self);
    self->quiet_checks = CHECKS_UNTIL_STILL;
    if (!path)
        return;
    self->file_bytes = size_of(path);
    self->watch_source = g_timeout_add(CHECK_INTERVAL_MS, check_size, self);
}
