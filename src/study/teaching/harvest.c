/* The cases of one recording: those that tables list, clean segments, candidate transients, planted ones. */
#include "study/teaching/intake-private.h"

#include "analysis/ied/detect.h"
#include "analysis/segments/choice.h"
#include "runtime/warnings.h"
#include "simulate/plant.h"
#include "simulate/scene-json.h"

#include <glib/gi18n.h>
#include <math.h>

#define SECONDS_A_CANDIDATE 4.0
#define FEWEST_CANDIDATES 4
#define MOST_CANDIDATES 40
#define SAME_TRANSIENT_S 0.5
#define CLEAR_OF_DISCHARGES_S 5.0
#define PLANTING_TRIES 3

static TwCase *new_case(const TwHarvest *harvest, TwScale scale, double time_s, const char *channel)
{
    TwCase blank = tw_case_blank((TwTask)scale, TW_ORIGIN_REAL);
    TwCase *made = tw_case_copy(&blank);
    made->recording = g_strdup(harvest->digest);
    made->time_s = time_s;
    made->channel = g_strdup(channel);
    made->duration_s = scale == TW_SCALE_ORGANIZATION ? TW_SEGMENT_S : 0;
    made->note = tw_known_describe(harvest->incoming->known);
    return made;
}

/* Whether a case that scores at least `least` lies within `reach_s`. NULL is any channel. */
static gboolean has_case_near(const TwHarvest *harvest, TwScale scale, double time_s, const char *channel,
                              double reach_s, double least)
{
    for (guint i = 0; i < harvest->cases->len; i++) {
        const TwCase *other = harvest->cases->pdata[i];
        if (other->task == (TwTask)scale && fabs(other->time_s - time_s) < reach_s &&
            other->engine_score >= least &&
            (!channel || !other->channel || g_str_equal(channel, other->channel)))
            return TRUE;
    }
    return FALSE;
}

static void take_listed(TwHarvest *harvest, const TwListed *listed)
{
    g_autoptr(TwCase) made = new_case(harvest, listed->scale, listed->time_s, listed->channel);
    g_autoptr(GError) error = NULL;
    if (!tw_evidence_of_case(harvest->engine, made, harvest->recording, made->time_s, NULL, &error)) {
        tw_warn(harvest->problems, _("%s, line %u: %s"), listed->table, listed->line, error->message);
        return;
    }
    if (listed->n_scores > 0) {
        made->label = listed->sum / listed->n_scores;
        made->label_source = g_strdup(listed->table);
    }
    if (listed->n_scores > 1)
        made->engine_spread =
            sqrt(fmax(listed->sum_of_squares - listed->sum * made->label, 0) / (listed->n_scores - 1));
    g_ptr_array_add(harvest->cases, g_steal_pointer(&made));
}

/* The choice falls back on disturbed segments when there are no others; those teach nothing. */
static GArray *usable_starts(const TwSegmentChoice *choice)
{
    GArray *starts_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0, chosen = 0; i < choice->examined->len && chosen < choice->starts_s->len; i++) {
        const TwSegment *segment = &g_array_index(choice->examined, TwSegment, i);
        if (segment->start_s < g_array_index(choice->starts_s, double, chosen))
            continue;
        chosen++;
        if (segment->usable)
            g_array_append_val(starts_s, segment->start_s);
    }
    return starts_s;
}

static gboolean is_awake_with_eyes_closed(const TwKnown *known, const TwSegmentChoice *choice)
{
    if (tw_known_eyes_open(known))
        return FALSE;
    /* A slow record without alpha looks drowsy to the engine, so a label outranks its guess. */
    return tw_known_abnormal(known) || (!choice->drowsy && (known->eyes || !choice->eyes_open));
}

static void take_side(TwHarvest *harvest, const char *side, const GArray *starts_s)
{
    const TwKnown *known = harvest->incoming->known;
    TwBackgroundEvidence record;
    if (!tw_evidence_of_segments(harvest->engine, harvest->recording, side, (double *)starts_s->data,
                                 starts_s->len, &record, NULL))
        return;
    double record_score = CLAMP(record.opinion, TW_ORGANIZATION_LOWEST, TW_ORGANIZATION_HIGHEST);
    for (guint i = 0; i < harvest->cases->len; i++) {
        TwCase *listed = harvest->cases->pdata[i];
        if (listed->task == TW_TASK_ORGANIZATION && g_strcmp0(listed->channel, side) == 0)
            listed->record_score = record_score;
    }
    for (guint i = 0; i < starts_s->len; i++) {
        g_autoptr(TwCase) made =
            new_case(harvest, TW_SCALE_ORGANIZATION, g_array_index(starts_s, double, i), side);
        TwEvidence evidence;
        if (has_case_near(harvest, TW_SCALE_ORGANIZATION, made->time_s, side, TW_SEGMENT_S / 2, 0) ||
            !tw_evidence_of_case(harvest->engine, made, harvest->recording, made->time_s, &evidence, NULL))
            continue;
        made->record_score = record_score;
        if (tw_background_contradicts(known, &record) ||
            tw_background_contradicts(known, &evidence.background))
            harvest->n_contradicted++;
        else
            g_ptr_array_add(harvest->cases, g_steal_pointer(&made));
    }
}

static gboolean take_candidates(TwHarvest *harvest, const TwProgress *progress, GError **error)
{
    double most = tw_recording_duration_s(harvest->recording) / SECONDS_A_CANDIDATE;
    g_autoptr(GArray) candidates =
        tw_ied_find_candidates(harvest->recording, harvest->engine->ied,
                               (guint)CLAMP(most, FEWEST_CANDIDATES, MOST_CANDIDATES), progress, error);
    for (guint i = 0; candidates && i < candidates->len; i++) {
        const TwIedDetection *found = &g_array_index(candidates, TwIedDetection, i);
        g_autoptr(TwCase) made = new_case(harvest, TW_SCALE_IED, found->time_s, found->channel);
        if (has_case_near(harvest, TW_SCALE_IED, made->time_s, NULL, SAME_TRANSIENT_S, 0) ||
            !tw_evidence_of_case(harvest->engine, made, harvest->recording, made->time_s, NULL, NULL))
            continue;
        if (tw_candidate_contradicts(harvest->incoming->known, made->engine_score))
            harvest->n_contradicted++;
        else
            g_ptr_array_add(harvest->cases, g_steal_pointer(&made));
    }
    return candidates != NULL;
}

static TwCase *plant(const TwHarvest *harvest, const TwSimTransient *wave, double background_uv)
{
    g_autoptr(TwCase) made =
        new_case(harvest, TW_SCALE_IED, wave->time_s, tw_electrode_name(wave->electrode));
    g_autoptr(JsonBuilder) json = json_builder_new();
    tw_sim_transient_to_json(wave, json, NULL);
    made->origin = TW_ORIGIN_PLANTED;
    made->recipe = tw_json_to_text(json, FALSE);
    tw_case_identify(made);
    double time_s = 0;
    g_autoptr(TwRecording) excerpt = tw_study_open_case(harvest->study, made, &time_s, NULL);
    if (!excerpt || !tw_evidence_of_case(harvest->engine, made, excerpt, time_s, NULL, NULL) ||
        tw_transient_contradicts(wave, background_uv, made->engine_score))
        return NULL;
    return g_steal_pointer(&made);
}

/* One in each clean segment, from doubtful to obvious, with look-alikes so that planted does not mean IED. */
static void take_planted(TwHarvest *harvest, const GArray *starts_s)
{
    guint32 seed = g_str_hash(harvest->digest);
    for (guint i = 0; i < starts_s->len; i++) {
        double time_s = g_array_index(starts_s, double, i) + TW_SEGMENT_S / 2;
        double background_uv = tw_sim_measure_background_uv(harvest->recording, time_s, NULL);
        if (!(background_uv > 0) ||
            has_case_near(harvest, TW_SCALE_IED, time_s, NULL, CLEAR_OF_DISCHARGES_S, TW_IED_THRESHOLD))
            continue;
        guint step = (i + seed % 5) % 5;
        TwCase *made = NULL;
        for (guint32 attempt = 0; attempt < PLANTING_TRIES && !made; attempt++) {
            guint32 own_seed = seed + i * PLANTING_TRIES + attempt;
            TwSimTransient wave = step == 0
                                      ? tw_sim_random_look_alike(own_seed, time_s, background_uv)
                                      : tw_sim_random_discharge(own_seed, time_s, step / 4.0, background_uv);
            made = plant(harvest, &wave, background_uv);
        }
        if (made)
            g_ptr_array_add(harvest->cases, made);
    }
}

gboolean tw_harvest(TwHarvest *harvest, const TwProgress *progress, GError **error)
{
    const TwIncoming *incoming = harvest->incoming;
    for (guint i = 0; i < incoming->listed->len; i++) {
        if (!tw_progress_step(progress, 0, error))
            return FALSE;
        take_listed(harvest, &g_array_index(incoming->listed, TwListed, i));
    }
    TwSegmentOptions occipital = {.electrodes = TW_ELECTRODE_BIT(TW_O1) | TW_ELECTRODE_BIT(TW_O2)};
    g_autoptr(TwSegmentChoice) choice =
        tw_segments_choose(harvest->recording, &occipital, NULL, progress, error);
    if (!choice)
        return FALSE;
    g_autoptr(GArray) starts_s = usable_starts(choice);
    if (!is_awake_with_eyes_closed(incoming->known, choice)) {
        harvest->n_contradicted += 2 * starts_s->len;
    } else if (starts_s->len > 0) {
        take_side(harvest, "left", starts_s);
        take_side(harvest, "right", starts_s);
    }
    if (!take_candidates(harvest, progress, error))
        return FALSE;
    if (!tw_known_abnormal(incoming->known))
        take_planted(harvest, starts_s);
    if (harvest->cases->len == 0 && harvest->n_contradicted == 0)
        tw_warn(harvest->problems, "%s: %s", harvest->name,
                choice->why_none ? choice->why_none : _("It has no clean segment and no sharp transient."));
    return TRUE;
}
