#include "app/progress/standing.h"

#include "study/profile/history.h"
#include "study/screening/drill-calls.h"
#include "study/store/raters.h"
#include "study/store/scores.h"

TwStanding *tw_standing_new(TwStudy *study, const char *rater, TwProfileBy by, guint span)
{
    TwStanding *standing = g_atomic_rc_box_new(TwStanding);
    *standing = (TwStanding){.study = tw_study_ref(study), .rater = g_strdup(rater), .by = by, .span = span};
    return standing;
}

static gboolean list_raters(TwStanding *self, GError **error)
{
    g_autoptr(GPtrArray) raters = tw_study_list_raters(self->study, error);
    if (!raters)
        return FALSE;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    gboolean listed = FALSE;
    for (guint i = 0; i < raters->len; i++) {
        const char *name = ((TwRater *)raters->pdata[i])->name;
        if (!*self->rater || tw_rater_equal(name, self->rater)) {
            g_free(self->rater);
            self->rater = g_strdup(name);
            listed = TRUE;
        }
        g_strv_builder_add(names, name);
    }
    if (!listed && *self->rater)
        g_strv_builder_add(names, self->rater);
    self->raters = g_strv_builder_end(names);
    return TRUE;
}

static void note_score(TwStanding *self, TwTask task, gint64 time_us)
{
    if (time_us > self->latest_us) {
        self->latest_us = time_us;
        self->latest_task = task;
    }
}

static gboolean load_whole_records(TwStanding *self, GError **error)
{
    self->calls = tw_drill_load_calls(self->study, self->rater, error);
    g_autoptr(GPtrArray) reports =
        self->calls ? tw_study_list_scores(self->study, TW_TASK_REPORT, self->rater, error) : NULL;
    if (!reports)
        return FALSE;
    if (reports->len > 0)
        note_score(self, TW_TASK_REPORT, ((TwScore *)reports->pdata[reports->len - 1])->time_us);
    if (self->calls->len > 0)
        note_score(self, TW_TASK_SCREENING,
                   g_array_index(self->calls, TwDrillCall, self->calls->len - 1).time_us);
    return TRUE;
}

gboolean tw_standing_load(TwStanding *standing, GError **error)
{
    if (!list_raters(standing, error))
        return FALSE;
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++) {
        standing->trainees[scale] = tw_trainee_load(standing->study, scale, standing->rater, error);
        if (!standing->trainees[scale])
            return FALSE;
        const GArray *observations = standing->trainees[scale]->observations;
        const GArray *latest = standing->profiled[scale] = tw_latest_cases(observations, standing->span);
        TwProfile profile;
        tw_profile_compute(scale, (TwObservation *)latest->data, latest->len,
                           scale == TW_SCALE_ORGANIZATION ? standing->by : TW_BY_SEGMENT, &profile);
        if (profile.concord.count == 0)
            continue;
        standing->figures[scale] = tw_profile_figures_new(standing->rater, &profile, latest, observations);
        note_score(standing, (TwTask)scale,
                   g_array_index(observations, TwObservation, observations->len - 1).time_us);
    }
    return load_whole_records(standing, error);
}

TwStanding *tw_standing_ref(TwStanding *standing)
{
    return g_atomic_rc_box_acquire(standing);
}

static void clear(gpointer data)
{
    TwStanding *standing = data;
    for (TwScale scale = 0; scale < TW_N_SCALES; scale++) {
        g_clear_pointer(&standing->trainees[scale], tw_trainee_free);
        g_clear_pointer(&standing->profiled[scale], g_array_unref);
        g_clear_pointer(&standing->figures[scale], tw_profile_figures_unref);
    }
    g_clear_pointer(&standing->calls, g_array_unref);
    g_strfreev(standing->raters);
    g_free(standing->rater);
    tw_study_unref(standing->study);
}

void tw_standing_unref(TwStanding *standing)
{
    g_atomic_rc_box_release_full(standing, clear);
}
