#include "cli/command.h"
#include "recording/recording.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

static void add_signals(JsonBuilder *json, const TwRecording *recording)
{
    tw_json_begin_array(json, "signals");
    for (guint i = 0; i < tw_recording_n_signals(recording); i++) {
        const TwSignal *signal = tw_recording_signal(recording, i);
        json_builder_begin_object(json);
        tw_json_add_string(json, "label", signal->label);
        tw_json_add_string(json, "electrode", tw_electrode_name(signal->electrode));
        tw_json_add_number(json, "rate_hz", signal->rate_hz);
        tw_json_add_string(json, "unit", signal->unit);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_timeline(JsonBuilder *json, const TwRecording *recording, const GArray *annotations)
{
    guint n_gaps;
    const TwSpan *gaps = tw_recording_gaps(recording, &n_gaps);
    tw_json_begin_array(json, "gaps");
    for (guint i = 0; i < n_gaps; i++) {
        json_builder_begin_object(json);
        tw_json_add_number(json, "start_s", gaps[i].start_s);
        tw_json_add_number(json, "end_s", gaps[i].end_s);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);

    tw_json_begin_array(json, "annotations");
    for (guint i = 0; i < annotations->len; i++) {
        const TwAnnotation *note = &g_array_index(annotations, TwAnnotation, i);
        json_builder_begin_object(json);
        tw_json_add_number(json, "onset_s", note->onset_s);
        tw_json_add_number(json, "duration_s", note->duration_s > 0 ? note->duration_s : NAN);
        tw_json_add_string(json, "text", note->text);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void print(const TwRecording *recording, const char *start, const GArray *annotations)
{
    g_print("%s, %.10g s%s%s\n", tw_recording_format(recording), tw_recording_duration_s(recording),
            start ? ", " : "", start ? start : "");
    g_print("\n%s\n", _("Signals"));
    for (guint i = 0; i < tw_recording_n_signals(recording); i++) {
        const TwSignal *signal = tw_recording_signal(recording, i);
        const char *electrode = tw_electrode_name(signal->electrode);
        g_print("  %-18s %-4s %8g Hz  %s\n", signal->label, electrode ? electrode : "", signal->rate_hz,
                signal->unit);
    }
    guint n_gaps;
    const TwSpan *gaps = tw_recording_gaps(recording, &n_gaps);
    if (n_gaps > 0)
        g_print("\n%s\n", _("Gaps"));
    for (guint i = 0; i < n_gaps; i++)
        g_print("  %10.3f – %.3f s\n", gaps[i].start_s, gaps[i].end_s);
    if (annotations->len > 0)
        g_print("\n%s\n", _("Annotations"));
    for (guint i = 0; i < annotations->len; i++) {
        const TwAnnotation *note = &g_array_index(annotations, TwAnnotation, i);
        g_print("  %10.3f s  %s", note->onset_s, note->text);
        if (note->duration_s > 0)
            g_print(" (%g s)", note->duration_s);
        g_print("\n");
    }
}

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwRecording) recording = tw_recording_open(call->arguments[0], error);
    if (!recording)
        return FALSE;
    tw_warn_all(call->warnings, tw_recording_warnings(recording));
    g_autoptr(GArray) annotations =
        tw_recording_annotations(recording, call->warnings, call->progress, error);
    if (!annotations)
        return FALSE;
    GDateTime *start_time = tw_recording_start(recording);
    g_autofree char *start = start_time ? g_date_time_format(start_time, "%Y-%m-%dT%H:%M:%S") : NULL;
    if (!call->json) {
        print(recording, start, annotations);
        return TRUE;
    }
    tw_json_add_string(call->json, "format", tw_recording_format(recording));
    tw_json_add_string(call->json, "start", start);
    tw_json_add_number(call->json, "duration_s", tw_recording_duration_s(recording));
    add_signals(call->json, recording);
    add_timeline(call->json, recording, annotations);
    return TRUE;
}

const TwCommand tw_command_info = {
    "info", "FILE", N_("List a recording’s signals, gaps and annotations"), 1, 1, NULL, run};
