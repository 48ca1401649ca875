/* A session in the study: what is written so that it resumes, and what is read when it starts. */
#include "study/teaching/training-private.h"

#include "formats/json.h"
#include "runtime/warnings.h"
#include "study/profile/trainee.h"
#include "study/store/raters.h"
#include "study/store/scores.h"
#include "study/teaching/verdict.h"

#include <glib/gi18n.h>
#include <math.h>

#define STATE_VERSION 1

gboolean tw_training_save(TwTraining *self, GError **error)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    tw_json_begin_object(json, NULL);
    tw_json_add_int(json, "training", STATE_VERSION);
    tw_json_add_int(json, "seed", self->plan.seed);
    tw_json_add_int(json, "own_recordings", !!self->plan.own_recordings);
    tw_json_add_int(json, "planted", !!self->plan.planted);
    tw_json_add_int(json, "by_record", !!self->plan.by_record);
    tw_json_add_string(json, "collection", self->plan.collection);
    tw_json_add_int(json, "length", self->length);
    tw_json_add_int(json, "made", self->n_made);
    tw_json_add_int(json, "scored", self->results->len);
    tw_json_add_strings(json, "revealed", self->revealed);
    tw_json_begin_array(json, "queue");
    for (guint i = 0; i < self->queue->len; i++) {
        const TwQueued *queued = &g_array_index(self->queue, TwQueued, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "case", queued->eeg_case->id);
        tw_json_add_int(json, "showing", queued->showing);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
    g_free(self->session->state);
    self->session->state = tw_json_to_text(json, FALSE);
    return tw_study_put_session(self->study, self->session, error);
}

static guint get_count(JsonObject *object, const char *key)
{
    double value = 0;
    return tw_json_get_number(object, key, &value, NULL) ? (guint)CLAMP(value, 0, G_MAXUINT32) : 0;
}

/* NULL for a session that another screen runs, or a later release. */
static JsonObject *parse_state(const TwStoredSession *session)
{
    if (!session->state || (session->task != TW_TASK_ORGANIZATION && session->task != TW_TASK_IED))
        return NULL;
    g_autoptr(GBytes) bytes = g_bytes_new(session->state, strlen(session->state));
    g_autoptr(JsonObject) state = tw_json_parse(bytes, session->id, NULL);
    return state && get_count(state, "training") == STATE_VERSION ? g_steal_pointer(&state) : NULL;
}

static TwPlan read_plan(const TwStoredSession *session, JsonObject *state)
{
    TwPlan plan = {.scale = (TwScale)session->task,
                   .mode = session->mode,
                   .own_recordings = get_count(state, "own_recordings") > 0,
                   .planted = get_count(state, "planted") > 0,
                   .by_record = get_count(state, "by_record") > 0 && session->task == TW_TASK_ORGANIZATION,
                   .seed = get_count(state, "seed")};
    const char *collection = tw_json_get_string(state, "collection", NULL);
    g_strlcpy(plan.collection, collection ? collection : "", sizeof plan.collection);
    return plan;
}

TwStoredSession *tw_training_find_unfinished(TwStudy *study, const char *rater, TwPlan *plan)
{
    g_autoptr(GPtrArray) sessions = tw_study_list_sessions(study, TW_ANY_TASK, rater, NULL);
    for (guint i = 0; sessions && i < sessions->len; i++) {
        const TwStoredSession *session = sessions->pdata[i];
        g_autoptr(JsonObject) state = parse_state(session);
        if (!state)
            continue;
        if (session->finished)
            return NULL;
        if (plan)
            *plan = read_plan(session, state);
        return g_ptr_array_steal_index(sessions, i);
    }
    return NULL;
}

gboolean tw_plan_takes(const TwPlan *plan, const TwStudy *study, const TwCase *eeg_case)
{
    if (eeg_case->task != (TwTask)plan->scale || eeg_case->origin == TW_ORIGIN_ITEM)
        return FALSE;
    if (tw_study_purpose(study) != TW_PURPOSE_OWN)
        return TRUE;
    if (eeg_case->origin == TW_ORIGIN_SIMULATED)
        return !plan->own_recordings;
    return plan->own_recordings && (plan->planted || eeg_case->origin == TW_ORIGIN_REAL);
}

gboolean tw_training_uses_builtin(const TwTraining *self)
{
    return !self->plan.own_recordings && tw_study_purpose(self->study) == TW_PURPOSE_OWN;
}

/* What the study holds for this rater and scale. */
typedef struct {
    GPtrArray *cases, *scores;
    GHashTable *by_id, *panel;
    GHashTable *members; /* of the plan's collection; NULL for all */
    gboolean blind, expert;
} History;

static void history_clear(History *history)
{
    g_clear_pointer(&history->by_id, g_hash_table_unref);
    g_clear_pointer(&history->panel, g_hash_table_unref);
    g_clear_pointer(&history->members, g_hash_table_unref);
    g_clear_pointer(&history->cases, g_ptr_array_unref);
    g_clear_pointer(&history->scores, g_ptr_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(History, history_clear)

static gboolean history_read(History *history, const TwTraining *self, GError **error)
{
    TwTask task = self->session->task;
    const char *rater = self->session->rater;
    history->cases = tw_study_list_cases(self->study, task, error);
    history->scores = history->cases ? tw_study_list_scores(self->study, task, rater, error) : NULL;
    history->panel = history->scores ? tw_study_panel_scores(self->study, task, rater, error) : NULL;
    g_autoptr(GPtrArray) raters = history->panel ? tw_study_list_raters(self->study, error) : NULL;
    if (!raters)
        return FALSE;
    for (guint i = 0; i < raters->len; i++) {
        const TwRater *known = raters->pdata[i];
        history->expert |= known->expert && tw_rater_equal(known->name, rater);
    }
    history->expert &= tw_study_purpose(self->study) == TW_PURPOSE_OWN;
    history->by_id = tw_cases_by_id(history->cases);
    history->members = tw_collection_members(self->study, self->plan.collection);
    history->blind = tw_study_is_blind(self->study);
    return TRUE;
}

static TwStandard standard_of(const History *history, const TwCase *eeg_case)
{
    if (history->blind)
        return (TwStandard){.source = TW_STANDARD_NONE};
    return tw_standard_of_case(eeg_case, g_hash_table_lookup(history->panel, eeg_case->id));
}

static void offer(TwTraining *self, const History *history, const TwCase *eeg_case)
{
    TwStandard standard = standard_of(history, eeg_case);
    tw_chooser_offer(self->chooser, eeg_case, standard.source == TW_STANDARD_NONE ? NAN : standard.score);
}

static gboolean may_ask(const TwTraining *self, const History *history, const TwCase *eeg_case)
{
    if (history->members &&
        !(eeg_case->recording && g_hash_table_contains(history->members, eeg_case->recording)))
        return FALSE;
    /* Feedback on a panel's list would unblind its members. */
    return tw_plan_takes(&self->plan, self->study, eeg_case) && !(eeg_case->in_panel && history->expert);
}

static void offer_stored(TwTraining *self, const History *history)
{
    for (guint i = 0; i < history->cases->len && !tw_training_uses_builtin(self); i++) {
        const TwCase *eeg_case = history->cases->pdata[i];
        if (may_ask(self, history, eeg_case))
            offer(self, history, eeg_case);
    }
}

static void replay_score(TwTraining *self, const History *history, const TwScore *score,
                         const TwCase *eeg_case)
{
    gboolean own = g_str_equal(score->session_id, self->session->id);
    int point = tw_scale_round(self->plan.scale, score->value);
    if (score->kind == TW_SCORE_CORRECTION || g_strcmp0(score->answer, TW_ANSWER_MENDED) == 0) {
        if (own && self->results->len > 0)
            g_array_index(self->results, TwResult, self->results->len - 1).score = point;
        return;
    }
    TwStandard standard = standard_of(history, eeg_case);
    offer(self, history, eeg_case);
    tw_chooser_note_shown(self->chooser, eeg_case->id);
    tw_chooser_note_score(self->chooser, eeg_case->id,
                          standard.source != TW_STANDARD_NONE &&
                              tw_verdict(self->plan.scale, point, &standard) == TW_VERDICT_MISTAKE);
    /* Cases from another source still count towards the precision of the coefficients. */
    if (!may_ask(self, history, eeg_case))
        tw_chooser_withdraw(self->chooser, eeg_case->id);
    if (own) {
        TwResult result = {tw_case_copy(eeg_case), point, standard, score->kind == TW_SCORE_REPEAT};
        g_array_append_val(self->results, result);
    }
}

static void replay_scores(TwTraining *self, const History *history)
{
    for (guint i = 0; i < history->scores->len; i++) {
        const TwScore *score = history->scores->pdata[i];
        const TwCase *eeg_case = g_hash_table_lookup(history->by_id, score->case_id);
        if (eeg_case)
            replay_score(self, history, score, eeg_case);
        /* A test repeats only its own cases, whose standard has not been seen. */
        if (self->plan.mode == TW_MODE_TEST && self->results->len == 0)
            tw_chooser_start_afresh(self->chooser);
    }
}

static gboolean withdraw_revealed(TwTraining *self, GError **error)
{
    g_autoptr(GPtrArray) sessions =
        tw_study_list_sessions(self->study, self->session->task, self->session->rater, error);
    for (guint i = 0; sessions && i < sessions->len; i++) {
        const TwStoredSession *session = sessions->pdata[i];
        g_autoptr(JsonObject) state = parse_state(session);
        JsonArray *ids = state ? tw_json_get_array(state, "revealed", G_TYPE_STRING, NULL) : NULL;
        for (guint k = 0; ids && k < json_array_get_length(ids); k++) {
            tw_chooser_withdraw(self->chooser, json_array_get_string_element(ids, k));
            if (g_str_equal(session->id, self->session->id))
                g_ptr_array_add(self->revealed, g_strdup(json_array_get_string_element(ids, k)));
        }
    }
    return sessions != NULL;
}

/* The state is not written with each score, so the head of its queue may have been scored since. */
static void restore_queue(TwTraining *self, const History *history, JsonObject *state)
{
    JsonArray *queue = tw_json_get_array(state, "queue", JSON_TYPE_OBJECT, NULL);
    guint scored_since = self->results->len - MIN(get_count(state, "scored"), self->results->len);
    for (guint i = scored_since; queue && i < json_array_get_length(queue); i++) {
        JsonObject *item = json_array_get_object_element(queue, i);
        const char *id = tw_json_get_string(item, "case", NULL);
        const TwCase *eeg_case = id ? g_hash_table_lookup(history->by_id, id) : NULL;
        if (!eeg_case)
            continue;
        TwQueued queued = {tw_case_copy(eeg_case), MIN(get_count(item, "showing"), TW_SHOWING_SPACED)};
        g_array_append_val(self->queue, queued);
        offer(self, history, eeg_case);
        tw_chooser_note_shown(self->chooser, id);
    }
}

gboolean tw_training_load(TwTraining *self, GError **error)
{
    g_autoptr(JsonObject) state = parse_state(self->session);
    if (self->session->state && !state)
        return tw_refuse(error, _("This session was saved in a form that this release cannot read."));
    if (state) {
        self->plan = read_plan(self->session, state);
        self->length = get_count(state, "length");
        self->n_made = get_count(state, "made");
    }
    g_auto(History) history = {0};
    if (!history_read(&history, self, error))
        return FALSE;

    TwChoiceRule rule = self->plan.mode == TW_MODE_TEST ? TW_CHOOSE_EVENLY : TW_CHOOSE_REVEALING;
    self->chooser = tw_chooser_new(self->plan.scale, history.blind ? TW_CHOOSE_RANDOMLY : rule,
                                   self->plan.seed + history.scores->len);
    offer_stored(self, &history);
    replay_scores(self, &history);
    if (state)
        restore_queue(self, &history, state);
    return withdraw_revealed(self, error);
}
