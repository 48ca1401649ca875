#include "analysis/organization/record.h"

#include "analysis/segments/choice.h"
#include "analysis/segments/epoch.h"
#include "recording/runs.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean take_consecutive(TwRecording *recording, double from_s, guint wanted, GArray *starts_s,
                                 GPtrArray *warnings, GError **error)
{
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    for (guint i = 0; i < runs->len; i++) {
        TwSpan run = g_array_index(runs, TwSpan, i);
        double start_s = MAX(from_s, run.start_s);
        while (starts_s->len < wanted && start_s + TW_SEGMENT_S <= run.end_s + 1e-6) {
            g_array_append_val(starts_s, start_s);
            start_s += TW_SEGMENT_S;
        }
    }
    if (starts_s->len == 0)
        return tw_refuse(error, _("The recording has no unbroken 5 s from %g s on; it lasts %g s."), from_s,
                         tw_recording_duration_s(recording));
    if (starts_s->len < wanted)
        tw_cautions_warn(TW_CAUTION_FEW_SEGMENTS, warnings);
    return TRUE;
}

/* Replaces `recording` by the one to measure. */
static gboolean take_cleanest(TwRecording **recording, guint wanted, GArray *starts_s, GPtrArray *warnings,
                              const TwProgress *progress, GError **error)
{
    TwSegmentOptions options = {wanted, TW_PAIR_SET(TW_O1), .may_drop_ears = TRUE};
    g_autoptr(TwSegmentChoice) choice = tw_segments_choose(*recording, &options, warnings, progress, error);
    if (!choice)
        return FALSE;
    if (choice->why_none)
        return tw_refuse(error, "%s", choice->why_none);
    for (TwElectrode electrode = TW_O1; electrode <= TW_O2; electrode++)
        if (choice->bad & TW_ELECTRODE_BIT(electrode))
            tw_warn(warnings, _("%s is faulty nearly throughout, so do not trust that side's score."),
                    tw_electrode_name(electrode));
    g_array_append_vals(starts_s, choice->starts_s->data, choice->starts_s->len);
    tw_recording_unref(*recording);
    *recording = tw_recording_ref(choice->recording);
    return TRUE;
}

TwRecordOrganization *tw_record_organization_new(TwRecording *recording, double start_s, guint n_segments,
                                                 GPtrArray *warnings, const TwProgress *progress,
                                                 GError **error)
{
    g_autoptr(TwRecordOrganization) record = g_new0(TwRecordOrganization, 1);
    g_autoptr(TwRecording) measured = tw_recording_ref(recording);
    GArray *starts_s = record->starts_s = g_array_new(FALSE, FALSE, sizeof(double));
    if (!(isnan(start_s) ? take_cleanest(&measured, n_segments, starts_s, warnings, progress, error)
                         : take_consecutive(recording, start_s, n_segments, starts_s, warnings, error)) ||
        !tw_organization_measure(measured, (const double *)starts_s->data, starts_s->len,
                                 &record->organization, warnings, error))
        return NULL;
    return g_steal_pointer(&record);
}

void tw_record_organization_free(TwRecordOrganization *record)
{
    g_array_unref(record->starts_s);
    g_free(record);
}
