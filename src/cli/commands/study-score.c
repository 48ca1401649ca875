#include "cli/command.h"
#include "runtime/warnings.h"
#include "study/panel/protocol.h"
#include "study/scale.h"

#include <glib/gi18n.h>
#include <stdio.h>

static gboolean is_for(gconstpointer assignment, gconstpointer id)
{
    return g_ascii_strcasecmp(((const TwAssignment *)assignment)->eeg_case->id, id) == 0;
}

/* `answer` is ITEM=SCORE. */
static TwAssignment *read_answer(const TwCall *call, GPtrArray *due, const char *answer, guint64 *score,
                                 GError **error)
{
    g_auto(GStrv) parts = g_strsplit(answer, "=", 2);
    guint index;
    if (g_strv_length(parts) != 2) {
        tw_bad_usage(error, _("Give each score as ITEM=SCORE."));
        return NULL;
    }
    if (!g_ptr_array_find_with_equal_func(due, parts[0], is_for, &index) ||
        ((TwAssignment *)due->pdata[index])->eeg_case->task == TW_TASK_MARKING) {
        tw_refuse(error, _("%s has no item “%s” for this rater to score."), call->arguments[0], parts[0]);
        return NULL;
    }
    TwAssignment *assignment = due->pdata[index];
    guint top = tw_scale_info((TwScale)assignment->eeg_case->task)->n_points;
    if (g_ascii_string_to_unsigned(parts[1], 10, 1, top, score, NULL))
        return assignment;
    tw_refuse(error, _("“%s” is not a score from 1 to %u."), answer, top);
    return NULL;
}

static gboolean run(TwCall *call, GError **error)
{
    const char *rater = call->arguments[1], *const *answers = call->arguments + 2;
    guint count = call->n_arguments - 2;
    g_autoptr(TwStudy) study = tw_study_open(call->arguments[0], error);
    g_autoptr(GPtrArray) due = study ? tw_panel_assignments(study, rater, error) : NULL;
    g_autofree TwAssignment **assignments = g_new(TwAssignment *, count);
    g_autofree guint64 *scores = g_new(guint64, count);
    for (guint i = 0; i < count; i++)
        if (!due || !(assignments[i] = read_answer(call, due, answers[i], &scores[i], error)))
            return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!tw_panel_answer(study, assignments[i], rater, (double)scores[i], 0, NULL, error))
            return FALSE;
        if (!call->json) {
            g_print("%s\n", answers[i]);
            (void)fflush(stdout);
        }
    }
    if (call->json)
        tw_json_add_int(call->json, "new_scores", count);
    return TRUE;
}

const TwCommand tw_command_study_score = {
    "study score", "STUDY RATER ITEM=SCORE…", N_("Give scores in a study or pack"), 3, G_MAXUINT, NULL, run,
};
