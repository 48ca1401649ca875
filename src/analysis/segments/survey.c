#include "analysis/segments/survey.h"

#include "analysis/organization/bands.h"
#include "analysis/segments/states.h"
#include "recording/runs.h"
#include "runtime/parallel.h"
#include "stats/descriptive.h"

#include <math.h>

#define FIRST_LOOK_PER_WANTED 8
#define LAST_LOOK_PER_WANTED 80
#define MAX_GRID 200000 /* 11 days; a longer recording gets a coarser grid */
#define BAD_SHARE 0.8
#define BEST_QUANTILE 0.8
#define RHYTHMIC_SHARE 0.5
#define BLOCKED_POWER 0.25
#define UNUSABLE_COST 10

#define ANNOTATED                                                                                            \
    (TW_ARTIFACT_EYES_OPEN | TW_ARTIFACT_PHOTIC | TW_ARTIFACT_HYPERVENTILATION | TW_ARTIFACT_ASLEEP)

static GArray *grid_new(const TwRecording *recording, const TwSegmentOptions *options)
{
    GArray *grid = g_array_new(FALSE, FALSE, sizeof(TwSegment));
    guint n_gaps = 0;
    const TwSpan *gaps = tw_recording_gaps(recording, &n_gaps);
    double recorded_s = tw_recording_duration_s(recording);
    for (guint i = 0; i < n_gaps; i++)
        recorded_s -= gaps[i].end_s - gaps[i].start_s;
    double step_s = TW_SEGMENT_S * MAX(1, ceil(recorded_s / TW_SEGMENT_S / MAX_GRID));
    g_autoptr(GArray) runs = tw_recording_runs(recording);
    for (guint run = 0; run < runs->len; run++) {
        double from_s = MAX(g_array_index(runs, TwSpan, run).start_s, options->start_s);
        double to_s = MIN(g_array_index(runs, TwSpan, run).end_s, options->end_s);
        for (guint i = 0; from_s + i * step_s + TW_SEGMENT_S <= to_s + 1e-6; i++)
            g_array_append_vals(grid, &(TwSegment){.start_s = from_s + i * step_s}, 1);
    }
    return grid;
}

/* On a long recording, the few looks go where the annotations promise rest. */
static void drop_annotated(GArray *grid, guint first_look)
{
    guint n_resting = 0;
    for (guint i = 0; i < grid->len; i++)
        n_resting += !g_array_index(grid, TwSegment, i).artifacts;
    if (grid->len <= first_look || n_resting == 0)
        return;
    for (guint i = 0, kept = 0; i < grid->len; i++)
        if (!g_array_index(grid, TwSegment, i).artifacts)
            g_array_index(grid, TwSegment, kept++) = g_array_index(grid, TwSegment, i);
    g_array_set_size(grid, n_resting);
}

typedef struct {
    const TwScalp *scalp;
    TwInspection *inspections;
} Look;

static gboolean inspect_one(gsize index, guint worker, gpointer data, GError **error)
{
    const Look *look = data;
    TwInspection *inspection = &look->inspections[index];
    g_autoptr(TwEpoch) epoch = tw_epoch_read(look->scalp, inspection->segment.start_s, error);
    if (!epoch)
        return FALSE;
    guint annotated = inspection->segment.artifacts;
    *inspection = tw_epoch_inspect(epoch);
    inspection->segment.artifacts |= annotated;
    return TRUE;
}

static TwElectrodeSet find_bad(const GArray *inspections)
{
    TwElectrodeSet bad = 0;
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++) {
        guint n_spoiled = 0, n_alive = 0;
        for (guint i = 0; i < inspections->len; i++) {
            const TwInspection *found = &g_array_index(inspections, TwInspection, i);
            /* While the whole head is disconnected, no one electrode is at fault. */
            if (isnan(found->alpha_uv2) && tw_electrode_count(found->segment.spoiled) > TW_N_LATERAL / 2)
                continue;
            n_alive++;
            n_spoiled += (found->segment.spoiled & TW_ELECTRODE_BIT(electrode)) != 0;
        }
        if (n_alive && n_spoiled >= BAD_SHARE * n_alive)
            bad |= TW_ELECTRODE_BIT(electrode);
    }
    return bad;
}

/* A segment in which slow waves take the rhythm's place is not marked: that may be the disease. */
static void mark_blocked_alpha(TwSurvey *survey)
{
    guint count = survey->inspections->len;
    TwInspection *found = (TwInspection *)survey->inspections->data;
    g_autofree double *alpha_uv2 = g_new(double, count), *slow_uv2 = g_new(double, count);
    for (guint i = 0; i < count; i++) {
        alpha_uv2[i] = found[i].segment.artifacts & TW_ARTIFACT_MOVEMENT ? NAN : found[i].alpha_uv2;
        slow_uv2[i] = found[i].slow_uv2;
    }
    double best_uv2 = tw_quantile(alpha_uv2, count, BEST_QUANTILE);
    for (guint i = 0; i < count; i++)
        if (!(alpha_uv2[i] >= best_uv2 / 2))
            slow_uv2[i] = NAN;
    double usual_slow_uv2 = tw_median(slow_uv2, count);
    survey->alpha_share = best_uv2 / (best_uv2 + usual_slow_uv2);
    for (guint i = 0; i < count; i++) {
        found[i].segment.artifacts &= ~TW_ARTIFACT_ALPHA_BLOCKED;
        if (survey->alpha_share >= RHYTHMIC_SHARE && found[i].alpha_uv2 < BLOCKED_POWER * best_uv2 &&
            found[i].slow_uv2 < 2 * usual_slow_uv2)
            found[i].segment.artifacts |= TW_ARTIFACT_ALPHA_BLOCKED;
    }
}

/* Costs are whole numbers, so that segments tie and the choice among them can spread over the recording. */
static void price(TwInspection *found, TwElectrodeSet wanted, TwElectrodeSet bad)
{
    TwSegment *segment = &found->segment;
    TwElectrodeSet watched = wanted & ~bad;
    guint n_watched = tw_electrode_count(watched), n_spoiled = tw_electrode_count(segment->spoiled & watched);
    guint n_tense = tw_electrode_count(found->tense & watched);
    guint n_faults = (segment->artifacts & ANNOTATED ? 2 : 0) +
                     (segment->artifacts & TW_ARTIFACT_MOVEMENT ? 2 : 0) +
                     (segment->spoiled & watched & TW_PAIR_SET(TW_O1) || 4 * n_spoiled > n_watched ? 2 : 0) +
                     (2 * n_tense > n_watched);
    segment->usable = n_faults == 0;
    segment->cost = UNUSABLE_COST * n_faults + 2 * (segment->spoiled & ~bad ? 1 : 0) + (n_tense > 0) +
                    (4 * tw_electrode_count(segment->noisy & watched) > n_watched) +
                    (segment->artifacts & TW_ARTIFACT_MAINS ? 1 : 0) +
                    (segment->artifacts & (TW_ARTIFACT_BLINK | TW_ARTIFACT_EYE_MOVEMENT) ? 2 : 0) +
                    (segment->artifacts & TW_ARTIFACT_ALPHA_BLOCKED ? 3 : 0) +
                    (segment->artifacts & TW_ARTIFACT_REFERENCE ? 4 : 0);
    if (n_spoiled == n_watched) {
        segment->usable = FALSE;
        segment->cost = INFINITY;
    }
}

static int compare_by_time(gconstpointer a, gconstpointer b)
{
    double first_s = ((const TwInspection *)a)->segment.start_s,
           second_s = ((const TwInspection *)b)->segment.start_s;
    return (first_s > second_s) - (first_s < second_s);
}

/* Returns how many are usable. */
static guint appraise(TwSurvey *survey, TwElectrodeSet wanted)
{
    g_array_sort(survey->inspections, compare_by_time);
    survey->bad = find_bad(survey->inspections);
    mark_blocked_alpha(survey);
    guint n_usable = 0;
    for (guint i = 0; i < survey->inspections->len; i++) {
        TwInspection *found = &g_array_index(survey->inspections, TwInspection, i);
        price(found, wanted, survey->bad);
        n_usable += found->segment.usable;
    }
    return n_usable;
}

gboolean tw_survey_run(TwSurvey *survey, const TwScalp *scalp, const TwSegmentOptions *options,
                       const TwProgress *progress, GError **error)
{
    *survey = (TwSurvey){g_array_new(FALSE, FALSE, sizeof(TwInspection)), 0, NAN};
    TwProgress reading = tw_progress_part(progress, 0, 0.4), looking = tw_progress_part(progress, 0.4, 1);
    g_autoptr(GArray) annotations = tw_recording_annotations(scalp->recording, NULL, &reading, error);
    if (!annotations)
        return FALSE;
    g_autoptr(GArray) states = tw_states_from_annotations(annotations);
    g_autoptr(GArray) grid = grid_new(scalp->recording, options);
    tw_states_apply(states, grid);
    guint scale = MAX(options->wanted, TW_SEGMENTS_WANTED);
    drop_annotated(grid, FIRST_LOOK_PER_WANTED * scale);

    /* A power of two, so that the sample stays much the same while a file grows. */
    guint stride = 1;
    while (grid->len > stride * FIRST_LOOK_PER_WANTED * scale)
        stride *= 2;
    for (guint offset = 0; offset < grid->len; stride = offset ? offset : stride, offset = stride / 2) {
        GArray *all = survey->inspections;
        guint n_before = all->len;
        for (guint i = offset; i < grid->len; i += stride)
            g_array_append_vals(all, &(TwInspection){.segment = g_array_index(grid, TwSegment, i)}, 1);
        Look look = {scalp, &g_array_index(all, TwInspection, n_before)};
        if (!tw_parallel_for(all->len - n_before, inspect_one, &look, &looking, error))
            return FALSE;
        looking = tw_progress_silent(progress);
        if (appraise(survey, options->electrodes) >= options->wanted || all->len == grid->len ||
            2 * all->len > LAST_LOOK_PER_WANTED * scale)
            break;
    }
    return TRUE;
}
