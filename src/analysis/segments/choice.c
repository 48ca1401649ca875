#include "analysis/segments/choice.h"

#include "analysis/segments/survey.h"

#include <glib/gi18n.h>
#include <math.h>

#define WEAK_ALPHA_SHARE 0.5
#define BLINKING_SHARE 0.15
#define LEAST_BLINKS 2
#define BLOCKED_SHARE 0.35

static double next_cost(const GArray *segments, double above, gboolean only_usable)
{
    double least = INFINITY;
    for (guint i = 0; i < segments->len; i++) {
        const TwSegment *segment = &g_array_index(segments, TwSegment, i);
        if (segment->cost > above && (segment->usable || !only_usable))
            least = MIN(least, segment->cost);
    }
    return least;
}

/* Takes up to `room` segments of one cost, evenly spread. Returns how many. */
static guint take_equals(const GArray *segments, double cost, guint room, gboolean *taken)
{
    guint n_equal = 0;
    for (guint i = 0; i < segments->len; i++)
        n_equal += g_array_index(segments, TwSegment, i).cost == cost;
    guint count = MIN(room, n_equal);
    for (guint64 i = 0, rank = 0, done = 0; i < segments->len && done < count; i++) {
        if (g_array_index(segments, TwSegment, i).cost != cost)
            continue;
        if (rank++ == (2 * done + 1) * n_equal / (2 * (guint64)count)) {
            taken[i] = TRUE;
            done++;
        }
    }
    return count;
}

static guint take_cheapest(const GArray *segments, guint wanted, gboolean only_usable, gboolean *taken)
{
    guint count = 0;
    double cost = next_cost(segments, -1, only_usable);
    while (count < wanted && isfinite(cost)) {
        count += take_equals(segments, cost, wanted - count, taken);
        cost = next_cost(segments, cost, only_usable);
    }
    return count;
}

static double share_with(const GArray *segments, const gboolean *among, guint artifacts)
{
    guint count = 0, total = 0;
    for (guint i = 0; i < segments->len; i++) {
        if (among && !among[i])
            continue;
        total++;
        count += (g_array_index(segments, TwSegment, i).artifacts & artifacts) != 0;
    }
    return total ? (double)count / total : 0;
}

static void judge_state(TwSegmentChoice *choice, const gboolean *taken, double alpha_share)
{
    const GArray *segments = choice->examined;
    double blinking = share_with(segments, NULL, TW_ARTIFACT_BLINK);
    choice->eyes_open = share_with(segments, taken, TW_ARTIFACT_EYES_OPEN) > 0 ||
                        (alpha_share < WEAK_ALPHA_SHARE && blinking >= BLINKING_SHARE &&
                         lround(blinking * segments->len) >= LEAST_BLINKS);
    choice->drowsy =
        share_with(segments, taken, TW_ARTIFACT_ASLEEP) > 0 ||
        (!choice->eyes_open && share_with(segments, taken, TW_ARTIFACT_ALPHA_BLOCKED) >= BLOCKED_SHARE);
    choice->cautions |= (choice->eyes_open ? TW_CAUTION_EYES_OPEN : 0) |
                        (choice->drowsy ? TW_CAUTION_DROWSY : 0) |
                        (share_with(segments, taken, TW_ARTIFACT_REFERENCE) > 0 ? TW_CAUTION_REFERENCE : 0);
}

static void choose_from(TwSegmentChoice *choice, const TwSurvey *survey, guint wanted)
{
    choice->bad = survey->bad;
    for (guint i = 0; i < survey->inspections->len; i++)
        g_array_append_val(choice->examined, g_array_index(survey->inspections, TwInspection, i).segment);
    g_autofree gboolean *taken = g_new0(gboolean, choice->examined->len + 1);
    if (!take_cheapest(choice->examined, wanted, TRUE, taken) &&
        take_cheapest(choice->examined, wanted, FALSE, taken))
        choice->cautions |= TW_CAUTION_NONE_CLEAN;
    for (guint i = 0; i < choice->examined->len; i++)
        if (taken[i])
            g_array_append_val(choice->starts_s, g_array_index(choice->examined, TwSegment, i).start_s);

    if (choice->examined->len == 0)
        choice->why_none_phrase = N_("The recording is too short: it has no unbroken 5 s of signal.");
    else if (choice->starts_s->len == 0)
        choice->why_none_phrase = N_("The signals are flat or clipped throughout.");
    else if (choice->starts_s->len < wanted)
        choice->cautions |= TW_CAUTION_FEW_SEGMENTS;
    judge_state(choice, taken, survey->alpha_share);
}

static gboolean is_ear_mostly_faulty(const GArray *inspections)
{
    guint count = 0;
    for (guint i = 0; i < inspections->len; i++)
        count += g_array_index(inspections, TwInspection, i).faulty_ear;
    return 2 * count > inspections->len;
}

/* One loose ear would otherwise cost a whole side of the head. */
static gboolean survey_recording(TwSegmentChoice *choice, const TwScalp *scalp,
                                 const TwSegmentOptions *options, TwSurvey *survey,
                                 const TwProgress *progress, GError **error)
{
    if (!tw_survey_run(survey, scalp, options, progress, error))
        return FALSE;
    if (!options->may_drop_ears || !is_ear_mostly_faulty(survey->inspections))
        return TRUE;
    TwCorrection correction = tw_recording_correction(scalp->recording);
    correction.bad |= TW_ELECTRODE_BIT(TW_A1) | TW_ELECTRODE_BIT(TW_A2);
    tw_recording_unref(choice->recording);
    choice->recording = tw_recording_corrected(scalp->recording, correction);
    choice->cautions |= TW_CAUTION_FAULTY_EAR;
    g_autoptr(TwScalp) earless = tw_scalp_new(choice->recording);
    TwProgress silent = tw_progress_silent(progress);
    g_array_unref(survey->inspections);
    return tw_survey_run(survey, earless, options, &silent, error);
}

TwSegmentChoice *tw_segments_choose(TwRecording *recording, const TwSegmentOptions *options,
                                    GPtrArray *warnings, const TwProgress *progress, GError **error)
{
    g_autoptr(TwScalp) scalp = tw_scalp_new(recording);
    TwSegmentOptions settled = options ? *options : (TwSegmentOptions){0};
    settled.wanted = settled.wanted ? settled.wanted : TW_SEGMENTS_WANTED;
    settled.electrodes =
        settled.electrodes & scalp->electrodes ? settled.electrodes & scalp->electrodes : scalp->electrodes;
    settled.end_s = settled.end_s > 0 ? settled.end_s : INFINITY;

    g_autoptr(TwSegmentChoice) choice = g_new0(TwSegmentChoice, 1);
    choice->recording = tw_recording_ref(recording);
    choice->examined = g_array_new(FALSE, FALSE, sizeof(TwSegment));
    choice->starts_s = g_array_new(FALSE, FALSE, sizeof(double));
    if (scalp->electrodes) {
        TwSurvey survey;
        gboolean surveyed = survey_recording(choice, scalp, &settled, &survey, progress, error);
        if (surveyed)
            choose_from(choice, &survey, settled.wanted);
        g_array_unref(survey.inspections);
        if (!surveyed)
            return NULL;
    } else {
        choice->why_none_phrase = N_("The recording has none of the 16 electrodes at a rate that shows EEG.");
    }
    if (choice->why_none_phrase)
        choice->why_none = g_strdup(_(choice->why_none_phrase));
    tw_cautions_warn(choice->cautions, warnings);
    return g_steal_pointer(&choice);
}

void tw_segment_choice_free(TwSegmentChoice *choice)
{
    tw_recording_unref(choice->recording);
    g_array_unref(choice->examined);
    g_array_unref(choice->starts_s);
    g_free(choice->why_none);
    g_free(choice);
}
