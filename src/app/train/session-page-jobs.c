/* What a session does on workers: it opens, prepares the next cases, and finds one to compare. */
#include "app/train/session-page-private.h"

#include "app/shell/job.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define CASES_AHEAD 2
#define HEAD_START_US 40000 /* for the frame that shows the present case */

typedef struct {
    TwStudy *study;
    char *rater;
    TwPlan plan;
    gboolean resume, may_wait;
    TwTraining *training;
    TwShownCase *compared, *shown;
    int score;
    GPtrArray *warnings;
} Errand;

static Errand *errand_new(TwSessionPage *self)
{
    Errand *errand = g_new0(Errand, 1);
    errand->training = self->training ? tw_training_ref(self->training) : NULL;
    errand->warnings = tw_warnings_new();
    return errand;
}

static void errand_free(gpointer data)
{
    Errand *errand = data;
    g_clear_pointer(&errand->study, tw_study_unref);
    g_clear_pointer(&errand->training, tw_training_unref);
    g_clear_pointer(&errand->compared, tw_shown_case_unref);
    g_clear_pointer(&errand->shown, tw_shown_case_unref);
    g_ptr_array_unref(errand->warnings);
    g_free(errand->rater);
    g_free(errand);
}

static void give_up(TwSessionPage *self, const char *heading, const GError *error)
{
    tw_workspace_show_error(self->workspace, heading, error);
    gtk_widget_activate_action(GTK_WIDGET(self), "train.leave", NULL);
}

static gboolean open_training(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    Errand *errand = data;
    g_autoptr(TwStoredSession) unfinished =
        errand->resume ? tw_training_find_unfinished(errand->study, errand->rater, NULL) : NULL;
    errand->training = unfinished ? tw_training_resume(errand->study, unfinished, error)
                                  : tw_training_start(errand->study, errand->rater, &errand->plan, error);
    return errand->training != NULL;
}

static void on_opened(gpointer owner, gpointer data, const GError *error)
{
    TwSessionPage *self = owner;
    if (error) {
        give_up(self, _("Could Not Start the Session"), error);
        return;
    }
    self->training = tw_training_ref(((Errand *)data)->training);
    tw_session_page_begin(self);
}

void tw_session_page_open(TwSessionPage *self, const TwPlan *plan)
{
    static const TwJob job = {.work = open_training, .done = on_opened, .free_data = errand_free};
    Errand *errand = errand_new(self);
    errand->study = tw_study_ref(tw_workspace_get_study(self->workspace));
    errand->rater = g_strdup(tw_workspace_get_rater(self->workspace));
    errand->plan = plan ? *plan : (TwPlan){.seed = g_random_int()};
    errand->resume = plan == NULL;
    tw_job_start(&job, self, &self->opening, errand);
}

static gboolean prepare(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    Errand *errand = data;
    GError *failure = NULL;
    if (errand->may_wait)
        g_usleep(HEAD_START_US);
    errand->shown = tw_training_next(errand->training, errand->warnings, &failure);
    if (failure)
        g_propagate_error(error, failure);
    return failure == NULL;
}

static void on_prepared(gpointer owner, gpointer data, const GError *error)
{
    TwSessionPage *self = owner;
    Errand *errand = data;
    if (error) {
        give_up(self, _("Could Not Prepare the Next Case"), error);
        return;
    }
    if (errand->warnings->len > 0 && !self->warned) {
        g_autofree char *text =
            g_strdup_printf(_("Some cases are passed over. %s"), (char *)errand->warnings->pdata[0]);
        tw_workspace_toast(self->workspace, text);
        self->warned = TRUE;
    }
    self->exhausted = errand->shown == NULL;
    if (errand->shown)
        g_queue_push_tail(&self->ready, tw_shown_case_ref(errand->shown));
    if (self->step == TW_STEP_WAITING)
        tw_session_page_advance(self);
    else
        tw_session_page_prepare_ahead(self);
}

void tw_session_page_prepare_ahead(TwSessionPage *self)
{
    static const TwJob job = {.work = prepare, .done = on_prepared, .free_data = errand_free};
    if (self->ready.length > 0)
        tw_case_stage_prepare(self->stage, g_queue_peek_head(&self->ready));
    if (self->preparing || self->exhausted || self->ready.length >= CASES_AHEAD)
        return;
    Errand *errand = errand_new(self);
    errand->may_wait = self->ready.length > 0;
    tw_job_start(&job, self, &self->preparing, errand);
}

static gboolean contrast(gpointer data, const TwProgress *progress G_GNUC_UNUSED, GError **error)
{
    Errand *errand = data;
    errand->shown = tw_training_contrast(errand->training, errand->compared, errand->score, error);
    return errand->shown != NULL;
}

static void on_contrasted(gpointer owner, gpointer data, const GError *error)
{
    TwSessionPage *self = owner;
    if (error)
        tw_workspace_toast(self->workspace, error->message);
    tw_session_page_show_other(self, ((Errand *)data)->shown);
}

void tw_session_page_find_other(TwSessionPage *self, int score)
{
    static const TwJob job = {.work = contrast, .done = on_contrasted, .free_data = errand_free};
    Errand *errand = errand_new(self);
    errand->compared = tw_shown_case_ref(self->current);
    errand->score = score;
    tw_job_start(&job, self, &self->contrasting, errand);
}
