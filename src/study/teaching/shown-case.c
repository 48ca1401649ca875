#include "study/teaching/shown-case.h"

#include "study/profile/trainee.h"
#include "study/store/recordings.h"
#include "study/store/scores.h"
#include "study/teaching/builtin.h"

#include <glib/gi18n.h>
#include <math.h>

#define IED_BOX_S 0.4

static void clear_shown(gpointer data)
{
    TwShownCase *shown = data;
    g_clear_pointer(&shown->recording, tw_recording_unref);
    tw_case_free(shown->eeg_case);
    g_free(shown->file_name);
    g_free(shown->answer.source);
    if (shown->record)
        g_free(shown->record->source);
    g_free(shown->record);
}

TwShownCase *tw_shown_case_ref(TwShownCase *shown)
{
    return g_atomic_rc_box_acquire(shown);
}

void tw_shown_case_unref(TwShownCase *shown)
{
    g_atomic_rc_box_release_full(shown, clear_shown);
}

static gboolean place_segment(TwShownCase *shown, double time_s, GError **error)
{
    shown->span = (TwSpan){time_s, time_s + TW_SEGMENT_S};
    TwSide side;
    if (!shown->eeg_case->channel || !tw_organization_side_from_name(shown->eeg_case->channel, &side))
        return TRUE;
    g_autoptr(TwDerivation) derivation = tw_organization_derivation(shown->recording, side, NULL, error);
    if (derivation)
        g_strlcpy(shown->line, derivation->name, sizeof shown->line);
    return derivation != NULL;
}

static gboolean place_transient(TwShownCase *shown, double time_s, GError **error)
{
    TwIedEvent event;
    if (!tw_ied_measure(shown->recording, time_s, shown->eeg_case->channel, &event, error))
        return FALSE;
    shown->span = (TwSpan){event.time_s - IED_BOX_S / 2, event.time_s + IED_BOX_S / 2};
    g_strlcpy(shown->line, event.derivation, sizeof shown->line);
    return TRUE;
}

static void set_range(TwAnswer *answer, TwScale scale, double centre, double reach)
{
    double top = tw_scale_info(scale)->n_points;
    centre = CLAMP(centre, 1, top);
    answer->low = fmax(centre - reach, 1);
    answer->high = fmin(centre + reach, top);
}

static char *describe_engine(const TwEngine *engine, TwScale scale, const TwStandard *standard)
{
    if (engine && (scale == TW_SCALE_IED ? engine->ied != NULL : engine->own_organization))
        return g_strdup(_("the function fitted to this study’s panel"));
    return tw_standard_describe(scale, standard);
}

static gboolean find_standard(TwShownCase *shown, TwStudy *study, const TwEngine *engine, const char *rater,
                              GError **error)
{
    const TwCase *eeg_case = shown->eeg_case;
    TwAnswer *answer = &shown->answer;
    TwPanelScore panel;
    if (!tw_study_panel_score(study, eeg_case->id, rater, &panel, error))
        return FALSE;
    answer->standard = tw_standard_of_case(eeg_case, &panel);

    double reach = panel.n > 1 ? panel.sd : 0;
    if (answer->standard.source == TW_STANDARD_ENGINE) {
        answer->source = describe_engine(engine, shown->scale, &answer->standard);
        /* The function was established on whole records, so for one segment it gives only a range. */
        reach = shown->scale == TW_SCALE_ORGANIZATION ? TW_ORGANIZATION_SEGMENT_SD : 0;
    } else if (panel.n == 0 && eeg_case->label_source) {
        answer->source = g_strdup_printf(_("the scores imported from %s"), eeg_case->label_source);
        reach = isfinite(eeg_case->engine_spread) ? eeg_case->engine_spread : 0;
    } else {
        answer->source = tw_standard_describe(shown->scale, &answer->standard);
    }
    set_range(answer, shown->scale, answer->standard.score, reach);
    return TRUE;
}

static void score_builtin_record(TwShownCase *shown, const TwEngine *engine)
{
    double starts_s[TW_RECORD_SEGMENTS];
    TwBackgroundEvidence record;
    tw_builtin_segments(starts_s);
    if (tw_evidence_of_segments(engine, shown->recording, shown->eeg_case->channel, starts_s,
                                TW_RECORD_SEGMENTS, &record, NULL))
        shown->eeg_case->record_score =
            CLAMP(record.opinion, TW_ORGANIZATION_LOWEST, TW_ORGANIZATION_HIGHEST);
}

TwShownCase *tw_shown_case_open(TwStudy *study, const TwEngine *engine, const TwCase *eeg_case,
                                const char *rater, GError **error)
{
    g_autoptr(TwShownCase) shown = g_atomic_rc_box_new0(TwShownCase);
    shown->scale = (TwScale)eeg_case->task;
    shown->eeg_case = tw_case_copy(eeg_case);
    double time_s = 0;
    shown->recording = tw_study_open_case(study, eeg_case, &time_s, error);
    gboolean is_segment = shown->scale == TW_SCALE_ORGANIZATION;
    if (!shown->recording || !(is_segment ? place_segment : place_transient)(shown, time_s, error))
        return NULL;
    if (!is_segment)
        shown->needed = tw_legibility_around(shown->recording, time_s);
    if (tw_study_is_blind(study))
        return g_steal_pointer(&shown);

    if (!tw_evidence_of_case(engine, shown->eeg_case, shown->recording, time_s, &shown->answer.evidence,
                             error) ||
        !find_standard(shown, study, engine, rater, error))
        return NULL;
    if (is_segment && eeg_case->origin == TW_ORIGIN_SIMULATED && !isfinite(eeg_case->record_score))
        score_builtin_record(shown, engine);
    g_autoptr(TwKnownRecording) known =
        eeg_case->recording ? tw_study_get_recording(study, eeg_case->recording, NULL) : NULL;
    shown->file_name = known ? g_strdup(known->name) : NULL;
    return g_steal_pointer(&shown);
}

void tw_shown_case_close_record(const TwEngine *engine, TwShownCase *const *segments, guint count)
{
    g_autofree TwBackgroundEvidence *parts = g_new(TwBackgroundEvidence, count);
    TwShownCase *last = segments[count - 1];
    gboolean by_panel = TRUE;
    double panel_mean = 0;
    for (guint i = 0; i < count; i++) {
        parts[i] = segments[i]->answer.evidence.background;
        by_panel &= segments[i]->answer.standard.source == TW_STANDARD_PANEL;
        panel_mean += segments[i]->answer.standard.score / count;
    }
    TwAnswer *record = last->record = g_new0(TwAnswer, 1);
    record->evidence.background = tw_evidence_average(engine, parts, count);
    if (by_panel) {
        record->standard = tw_standard_from_panel(last->scale, &panel_mean, 1);
        record->source = g_strdup(last->answer.source);
    } else {
        record->standard = tw_standard_from_engine(last->scale, record->evidence.background.opinion);
        record->source = describe_engine(engine, last->scale, &record->standard);
    }
    set_range(record, last->scale, record->standard.score, 0);
}
