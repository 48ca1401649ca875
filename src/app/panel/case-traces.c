#include "app/panel/case-traces.h"

#include "app/shell/job.h"
#include "app/traces/case-fit.h"
#include "app/train/case-montage.h"

#include <math.h>

#define EVENT_BOX_S 0.3

struct _TwCaseTraces {
    AdwBin parent_instance;
    TwTraceView *view;
    GCancellable *opening;
    TwTask shown_task;
    TwCaseFit fit;
    const TwMontage *given; /* the last that was chosen here rather than by the reader */
};

G_DEFINE_FINAL_TYPE(TwCaseTraces, tw_case_traces, ADW_TYPE_BIN)

static guint shown_signal, failed_signal;

typedef struct {
    TwStudy *study;
    TwCase *eeg_case;
    TwRecording *recording;
    double time_s;
    TwLegibility needed;
} Opening;

static gboolean open_case(gpointer data, const TwProgress *progress, GError **error)
{
    Opening *opening = data;
    opening->recording = tw_study_open_case(opening->study, opening->eeg_case, &opening->time_s, error);
    if (!opening->recording)
        return FALSE;
    /* Amplitude is a cue to organization, so segments are all shown alike. */
    if (opening->eeg_case->task == TW_TASK_MARKING)
        opening->needed = tw_legibility(opening->recording, opening->time_s, opening->eeg_case->duration_s);
    else if (opening->eeg_case->task == TW_TASK_IED)
        opening->needed = tw_legibility_around(opening->recording, opening->time_s);
    return TRUE;
}

static void free_opening(gpointer data)
{
    g_autofree Opening *opening = data;
    tw_study_unref(opening->study);
    tw_case_free(opening->eeg_case);
    g_clear_pointer(&opening->recording, tw_recording_unref);
}

/* The one that trainees see. The reader's own choice holds until the task changes. */
static void choose_montage(TwCaseTraces *self, const TwShownCase *shown, TwTask task)
{
    TwTraceSettings *settings = tw_trace_view_get_settings(self->view);
    const TwMontage *current = tw_trace_settings_get_montage(settings);
    if (task != self->shown_task || current == self->given ||
        tw_montage_for_opening(current, shown->recording) != current) {
        self->given = tw_case_montage(shown);
        if (tw_is_case_montage(self->given))
            tw_trace_settings_offer_montage(settings, self->given);
        if (self->given != current)
            g_object_set(settings, "montage", self->given->id, NULL);
    }
    self->shown_task = task;
}

static void place(TwCaseTraces *self, const Opening *opening)
{
    const TwCase *eeg_case = opening->eeg_case;
    TwShownCase shown = {TW_SCALE_IED, opening->recording};
    TwHighlight box = {opening->time_s - EVENT_BOX_S / 2, EVENT_BOX_S, eeg_case->channel};
    TwSide side;
    if (eeg_case->task == TW_TASK_ORGANIZATION) {
        g_autoptr(TwDerivation) line =
            eeg_case->channel && tw_organization_side_from_name(eeg_case->channel, &side)
                ? tw_organization_derivation(opening->recording, side, NULL, NULL)
                : NULL;
        shown.scale = TW_SCALE_ORGANIZATION;
        g_strlcpy(shown.line, line ? line->name : "", sizeof shown.line);
        box = (TwHighlight){opening->time_s, TW_SEGMENT_S, line ? shown.line : NULL};
    }
    choose_montage(self, &shown, eeg_case->task);
    tw_case_fit_apply(&self->fit, tw_trace_view_get_settings(self->view), opening->needed);
    tw_trace_view_set_selection(self->view, NULL);
    if (eeg_case->task == TW_TASK_MARKING) {
        tw_trace_view_show(self->view, opening->recording, opening->time_s);
        tw_trace_view_set_range(self->view, opening->time_s, opening->time_s + fmax(eeg_case->duration_s, 1));
    } else {
        tw_trace_view_show(self->view, opening->recording,
                           tw_trace_view_start_around(self->view, box.start_s + box.duration_s / 2));
    }
    tw_trace_view_set_highlight(self->view, eeg_case->task == TW_TASK_MARKING ? NULL : &box);
}

static void on_opened(gpointer owner, gpointer data, const GError *error)
{
    TwCaseTraces *self = owner;
    if (error) {
        tw_trace_view_show(self->view, NULL, 0);
        g_signal_emit(self, failed_signal, 0, error);
    } else {
        place(self, data);
        g_signal_emit(self, shown_signal, 0, ((Opening *)data)->time_s);
    }
}

void tw_case_traces_open(TwCaseTraces *self, TwStudy *study, const TwCase *eeg_case)
{
    static const TwJob job = {open_case, on_opened, NULL, free_opening};
    if (!eeg_case) {
        tw_job_cancel(&self->opening);
        tw_trace_view_show(self->view, NULL, 0);
        return;
    }
    Opening opening = {tw_study_ref(study), tw_case_copy(eeg_case)};
    tw_job_start(&job, self, &self->opening, g_memdup2(&opening, sizeof opening));
}

TwTraceView *tw_case_traces_get_view(TwCaseTraces *self)
{
    return self->view;
}

static void dispose(GObject *object)
{
    tw_job_cancel(&TW_CASE_TRACES(object)->opening);
    G_OBJECT_CLASS(tw_case_traces_parent_class)->dispose(object);
}

static void tw_case_traces_class_init(TwCaseTracesClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    shown_signal = g_signal_new("shown", TW_TYPE_CASE_TRACES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_DOUBLE);
    failed_signal = g_signal_new("failed", TW_TYPE_CASE_TRACES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void tw_case_traces_init(TwCaseTraces *self)
{
    self->shown_task = TW_ANY_TASK;
    self->view = TW_TRACE_VIEW(tw_trace_view_new(NULL));
    tw_trace_view_set_blind(self->view, TRUE);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->view));
}

TwCaseTraces *tw_case_traces_new(void)
{
    return g_object_new(TW_TYPE_CASE_TRACES, NULL);
}
