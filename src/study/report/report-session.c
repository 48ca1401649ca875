#include "study/report/report-session.h"

#include "analysis/report/report-json.h"
#include "runtime/warnings.h"
#include "simulate/people.h"
#include "simulate/scene-json.h"
#include "stats/descriptive.h"
#include "stats/random.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>
#include <math.h>

#define CASE_DURATION_S (TW_SEGMENTS_WANTED * TW_SEGMENT_S)

void tw_report_case_free(TwReportCase *report_case)
{
    g_clear_pointer(&report_case->eeg_case, tw_case_free);
    g_clear_pointer(&report_case->recording, tw_recording_unref);
    g_clear_pointer(&report_case->report, tw_report_free);
    g_free(report_case);
}

TwStoredSession *tw_report_session_resume(TwStudy *study, const char *rater, TwSessionMode mode,
                                          GError **error)
{
    g_autoptr(GPtrArray) sessions = tw_study_list_sessions(study, TW_TASK_REPORT, rater, error);
    if (!sessions)
        return NULL;
    for (guint i = 0; i < sessions->len; i++) {
        const TwStoredSession *session = sessions->pdata[i];
        if (!session->finished && session->mode == mode)
            return g_ptr_array_steal_index(sessions, i);
    }
    g_autoptr(TwStoredSession) session = g_new0(TwStoredSession, 1);
    *session = (TwStoredSession){.rater = g_strdup(rater), .task = TW_TASK_REPORT, .mode = mode};
    return tw_study_put_session(study, session, error) ? g_steal_pointer(&session) : NULL;
}

/* A clinic's people seldom have these, but each item must come up. */
static void plant_rare_finding(TwSimScene *scene, gsl_rng *random)
{
    double side = gsl_rng_uniform_int(random, 2) ? 1 : -1, degree = gsl_rng_uniform(random);
    switch (gsl_rng_uniform_int(random, 6)) {
    case 0:
        scene->dominant.amplitude_asymmetry = side * (0.55 + 0.35 * degree);
        break;
    case 1:
        scene->dominant.frequency_asymmetry_hz = side * (0.7 + 1.8 * degree);
        break;
    case 2:
        scene->dominant.extension = 0.8 + 0.2 * degree;
        break;
    case 3:
        scene->beta_uv = 60 + 60 * degree;
        break;
    case 4:
        scene->beta_uv = 55;
        scene->beta_asymmetry = side * (0.65 + 0.3 * degree);
        break;
    default:
        tw_sim_scene_add_activity(
            scene,
            (TwSimActivity){tw_sim_region(side > 0 ? "left-anterior" : "right-anterior"),
                            scene->dominant.frequency_hz > 10.3 ? 8.5 : 12.3, 70, 0.2, 0.4 + 0.6 * degree});
    }
}

static TwCase *simulated_case_new(guint32 seed)
{
    static const TwSimPersonKind kinds[] = {TW_SIM_HEALTHY, TW_SIM_MILD_SLOWING, TW_SIM_MILD_SLOWING,
                                            TW_SIM_GROSSLY_ABNORMAL};
    g_autoptr(gsl_rng) random = tw_random_new(seed, 0);
    guint pick = gsl_rng_uniform_int(random, G_N_ELEMENTS(kinds) + 2);
    TwSimScene scene = pick < G_N_ELEMENTS(kinds) ? tw_sim_person(kinds[pick], seed, CASE_DURATION_S)
                                                  : tw_sim_person_of_grade(3.6, seed, CASE_DURATION_S);
    if (pick >= G_N_ELEMENTS(kinds))
        plant_rare_finding(&scene, random);
    TwCase eeg_case = tw_case_blank(TW_TASK_REPORT, TW_ORIGIN_SIMULATED);
    g_autofree char *recipe = tw_sim_scene_to_text(&scene);
    eeg_case.recipe = recipe;
    eeg_case.time_s = 0;
    eeg_case.duration_s = CASE_DURATION_S;
    return tw_case_copy(&eeg_case);
}

/* Takes `eeg_case`. */
static TwReportCase *assess(TwStudy *study, TwCase *eeg_case, const TwProgress *progress, GError **error)
{
    g_autoptr(TwReportCase) report_case = g_new0(TwReportCase, 1);
    g_autoptr(TwCriteria) criteria = tw_criteria_load(NULL, NAN, NULL);
    double time_s = 0;
    report_case->eeg_case = eeg_case;
    report_case->recording = tw_study_open_case(study, eeg_case, &time_s, error);
    if (report_case->recording)
        report_case->report = tw_report_new(report_case->recording, criteria, NULL, progress, error);
    return report_case->report ? g_steal_pointer(&report_case) : NULL;
}

static TwCase recording_case(const TwKnownRecording *known)
{
    TwCase eeg_case = tw_case_blank(TW_TASK_REPORT, TW_ORIGIN_REAL);
    eeg_case.recording = known->digest;
    eeg_case.time_s = 0;
    eeg_case.duration_s = known->duration_s;
    tw_case_identify(&eeg_case);
    return eeg_case;
}

static TwReportCase *next_recording(TwStudy *study, const char *rater, guint32 seed,
                                    const TwProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) known = tw_study_list_recordings(study, error);
    g_autoptr(GPtrArray) scores = known ? tw_study_list_scores(study, TW_TASK_REPORT, rater, error) : NULL;
    if (!scores)
        return NULL;
    /* By how often each was answered, and then at random, since the order of names may tell the answer. */
    g_autoptr(gsl_rng) random = tw_random_new(seed, 1);
    g_autofree double *turns = g_new(double, known->len);
    for (guint i = 0; i < known->len; i++) {
        TwCase eeg_case = recording_case(known->pdata[i]);
        turns[i] = gsl_rng_uniform(random);
        for (guint j = 0; j < scores->len; j++)
            turns[i] += g_str_equal(((const TwScore *)scores->pdata[j])->case_id, eeg_case.id);
    }
    g_autofree guint *order = tw_sort_order(turns, known->len);
    for (guint i = 0; i < known->len; i++) {
        if (!tw_progress_step(progress, 0, error))
            return NULL;
        TwCase eeg_case = recording_case(known->pdata[order[i]]);
        g_autoptr(TwReportCase) report_case = assess(study, tw_case_copy(&eeg_case), progress, NULL);
        if (report_case && report_case->report->verdict.grade != TW_NO_GRADE)
            return g_steal_pointer(&report_case);
    }
    tw_refuse(
        error,
        _("None of the study's recordings can be opened and graded. Add some, or use the built-in cases."));
    return NULL;
}

TwReportCase *tw_report_case_next(TwStudy *study, const TwStoredSession *session, guint n_done,
                                  gboolean own_recordings, const TwProgress *progress, GError **error)
{
    guint32 seed = g_str_hash(session->id) + n_done;
    return own_recordings ? next_recording(study, session->rater, seed, progress, error)
                          : assess(study, simulated_case_new(seed), progress, error);
}

TwReportCase *tw_report_case_open(TwStudy *study, const char *case_id, const TwProgress *progress,
                                  GError **error)
{
    TwCase *eeg_case = tw_study_get_case(study, case_id, error);
    return eeg_case ? assess(study, eeg_case, progress, error) : NULL;
}

static char *grades_to_text(const TwGrades *grades)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    tw_grades_write(grades, json);
    return tw_json_to_text(json_builder_end_object(json), FALSE);
}

gboolean tw_report_session_answer(TwStudy *study, const TwStoredSession *session,
                                  const TwReportCase *report_case, const TwReport *report, double response_s,
                                  GError **error)
{
    TwCase eeg_case = *report_case->eeg_case;
    g_autofree char *standard = grades_to_text(&report_case->report->grades);
    g_autofree char *answer = grades_to_text(&report->grades);
    eeg_case.detail = standard;
    eeg_case.engine_score = report_case->report->verdict.grade;
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, error);
    if (!transaction || !tw_study_put_case(study, &eeg_case, error))
        return FALSE;
    g_autoptr(GPtrArray) before = tw_study_list_scores(study, TW_TASK_REPORT, session->rater, error);
    if (!before)
        return FALSE;
    TwScore score = {
        .rater = session->rater, .value = report->verdict.grade, .answer = answer, .response_s = response_s};
    g_strlcpy(score.case_id, eeg_case.id, sizeof score.case_id);
    g_strlcpy(score.session_id, session->id, sizeof score.session_id);
    for (guint i = 0; i < before->len; i++)
        score.standard_seen |= g_str_equal(((const TwScore *)before->pdata[i])->case_id, eeg_case.id);
    score.kind = score.standard_seen ? TW_SCORE_REPEAT : TW_SCORE_FIRST;
    return tw_study_add_score(study, &score, error) && tw_transaction_commit(transaction, error);
}

gboolean tw_report_stored_grades(const char *text, const TwCriteria *criteria, TwGrades *grades)
{
    g_autoptr(GBytes) bytes = text ? g_bytes_new_static(text, strlen(text)) : NULL;
    g_autoptr(JsonObject) object = bytes ? tw_json_parse(bytes, "", NULL) : NULL;
    if (!object || !tw_grades_read(object, criteria, grades, NULL))
        return FALSE;
    tw_grades_settle(grades);
    return TRUE;
}
