#include "study/screening/drill.h"

#include "analysis/segments/choice.h"
#include "simulate/people.h"
#include "simulate/scene-json.h"
#include "simulate/simulate.h"
#include "stats/random.h"
#include "study/store/recordings.h"
#include "study/teaching/known.h"

#include <glib/gi18n.h>
#include <math.h>

#define SIMULATED_S 20.0
#define THETA_FROM_HZ 4.0
#define RHYTHMIC_SPREAD_HZ 0.3
#define FAINT_RHYTHM_UV 20.0

static void case_free(gpointer data)
{
    TwDrillCase *drill_case = data;
    tw_recording_unref(drill_case->recording);
    tw_opinion_free(drill_case->opinion);
    g_free(drill_case->explanation);
    g_free(drill_case->recipe);
    g_free(drill_case->digest);
    g_free(drill_case);
}

static TwDrillCase *add_case(GPtrArray *cases, TwRecording *recording, gboolean abnormal, double age_years,
                             char *explanation)
{
    TwDrillCase drill_case = {recording, 0, abnormal, explanation, NULL, age_years, -1};
    g_ptr_array_add(cases, g_memdup2(&drill_case, sizeof drill_case));
    return cases->pdata[cases->len - 1];
}

static const char *place_of(TwElectrodeSet electrodes)
{
    if ((electrodes & ~tw_sim_region("left")) == 0)
        return _("on the left");
    if ((electrodes & ~tw_sim_region("right")) == 0)
        return _("on the right");
    return _("on both sides");
}

static char *describe_scene(const TwSimScene *scene, gboolean abnormal)
{
    GString *text = g_string_new(NULL);
    if (scene->dominant.amplitude_uv >= FAINT_RHYTHM_UV)
        g_string_printf(text, _("Posterior rhythm of %.1f Hz."), scene->dominant.frequency_hz);
    else
        g_string_assign(text, abnormal ? _("Little or no posterior rhythm.")
                                       : _("Low voltage with little alpha, as some healthy people have."));
    for (const TwSimActivity *activity = scene->activities;
         activity < scene->activities + scene->n_activities; activity++) {
        g_string_append_c(text, ' ');
        if (!abnormal)
            g_string_append(text, _("A little temporal theta is normal in old age."));
        else if (activity->spread_hz < RHYTHMIC_SPREAD_HZ)
            g_string_append(text, _("Runs of rhythmic frontal delta."));
        else
            g_string_append_printf(text,
                                   activity->frequency_hz < THETA_FROM_HZ ? _("Delta of %.0f µV %s.")
                                                                          : _("Theta of %.0f µV %s."),
                                   activity->amplitude_uv, place_of(activity->electrodes));
    }
    if (scene->n_transients > 0)
        g_string_append_printf(text, " %s", _("Periodic discharges."));
    else if (!abnormal && scene->n_activities == 0)
        g_string_append_printf(text, " %s", _("No slowing."));
    return g_string_free(text, FALSE);
}

/* Each case is drawn on its own, so that the last answers cannot be had by counting. */
static gboolean add_simulated(GPtrArray *cases, gsl_rng *random, GError **error)
{
    while (cases->len < TW_DRILL_LENGTH) {
        double lot = gsl_rng_uniform(random);
        TwSimPersonKind kind = lot < 0.5    ? TW_SIM_HEALTHY
                               : lot < 0.85 ? TW_SIM_MILD_SLOWING
                                            : TW_SIM_GROSSLY_ABNORMAL;
        TwSimScene scene = tw_sim_person(kind, gsl_rng_get(random), SIMULATED_S);
        TwRecording *recording = tw_simulate(&scene, error);
        if (!recording)
            return FALSE;
        TwDrillCase *added = add_case(cases, recording, kind != TW_SIM_HEALTHY, scene.age_years,
                                      describe_scene(&scene, kind != TW_SIM_HEALTHY));
        added->recipe = tw_sim_scene_to_text(&scene);
    }
    return TRUE;
}

static void add_if_labelled(GPtrArray *cases, TwStudy *study, const char *digest)
{
    g_autoptr(TwKnown) known = g_new0(TwKnown, 1);
    known->label = tw_study_get_note(study, digest, "label");
    known->findings = tw_study_get_note(study, digest, "findings");
    known->eyes = tw_study_get_note(study, digest, "eyes");
    known->age = tw_study_get_note(study, digest, "age");
    g_autofree char *label = tw_label_normalize(known->label ? known->label : "");
    gboolean healthy = tw_label_is_healthy(label);
    TwRecording *recording =
        healthy || (*label && tw_known_abnormal(known)) ? tw_study_open_recording(study, digest, NULL) : NULL;
    double age_years = known->age ? g_ascii_strtod(known->age, NULL) : 0;
    if (!recording)
        return;
    TwDrillCase *added =
        add_case(cases, recording, !healthy, age_years > 0 ? age_years : NAN, tw_known_describe(known));
    added->digest = g_strdup(digest);
}

static gboolean add_own(GPtrArray *cases, TwStudy *study, gsl_rng *random, GError **error)
{
    g_autoptr(GPtrArray) known = tw_study_list_recordings(study, error);
    if (!known)
        return FALSE;
    if (known->len > 0)
        gsl_ran_shuffle(random, known->pdata, known->len, sizeof(gpointer));
    for (guint i = 0; i < known->len && cases->len < TW_DRILL_LENGTH; i++)
        add_if_labelled(cases, study, ((TwKnownRecording *)known->pdata[i])->digest);
    if (cases->len == 0)
        g_set_error_literal(
            error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
            _("None of your recordings is labelled normal or abnormal. Add them with a labels table, or choose the built-in cases."));
    return cases->len > 0;
}

GPtrArray *tw_drill_new(TwStudy *study, guint32 seed, const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) cases = g_ptr_array_new_with_free_func(case_free);
    g_autoptr(gsl_rng) random = tw_random_new(seed, 0);
    g_autoptr(TwScreenModel) model = tw_screen_model_load(NULL, error);
    if (!model || !(study ? add_own(cases, study, random, error) : add_simulated(cases, random, error)))
        return NULL;
    TwProgress silent = tw_progress_silent(progress);
    for (guint i = 0; i < cases->len; i++) {
        TwDrillCase *drill_case = cases->pdata[i];
        drill_case->opinion = tw_screen_predict(model, drill_case->recording, NAN, &silent, NULL);
        g_autoptr(TwSegmentChoice) choice =
            study ? tw_segments_choose(drill_case->recording, &(TwSegmentOptions){.wanted = 1}, NULL, &silent,
                                       NULL)
                  : NULL;
        if (choice && choice->starts_s->len > 0)
            drill_case->start_s = g_array_index(choice->starts_s, double, 0);
        if (!tw_progress_step(progress, (i + 1.0) / cases->len, error))
            return NULL;
    }
    return g_steal_pointer(&cases);
}

TwConfusion tw_drill_tally(const GPtrArray *cases)
{
    TwConfusion tally = {0};
    for (guint i = 0; i < cases->len; i++) {
        const TwDrillCase *drill_case = cases->pdata[i];
        if (drill_case->answer >= 0)
            tw_confusion_add(&tally, drill_case->abnormal, drill_case->answer);
    }
    return tally;
}

char *tw_drill_describe_total(TwConfusion tally)
{
    guint n_right = tally.true_negatives + tally.true_positives;
    return g_strdup_printf(_("%u of %u right"), n_right,
                           n_right + tally.false_negatives + tally.false_positives);
}

char *tw_drill_describe_errors(TwConfusion tally)
{
    return g_strdup_printf(_("Abnormal records missed: %u of %u. Normal records overcalled: %u of %u."),
                           tally.false_negatives, tally.false_negatives + tally.true_positives,
                           tally.false_positives, tally.false_positives + tally.true_negatives);
}
