#include "analysis/ied/event-table.h"
#include "cli/ied-output.h"

#include <glib/gi18n.h>

static char *model_path;

static const GOptionEntry options[] = {
    {"model", 0, 0, G_OPTION_ARG_FILENAME, &model_path, N_("Use this model in place of the built-in one"),
     "MODEL"},
    {NULL},
};

static gboolean run(TwCall *call, GError **error)
{
    g_autoptr(TwIedModel) model = NULL;
    if (model_path && !(model = tw_ied_model_load(model_path, error)))
        return FALSE;
    g_autoptr(GArray) rows = tw_ied_rows_load(call->arguments[0], error);
    g_autoptr(GArray) events =
        rows ? tw_ied_rows_measure(rows, call->arguments[0], call->warnings, call->progress, error) : NULL;
    if (!events)
        return FALSE;
    g_autofree TwIedScore *scores = g_new(TwIedScore, events->len);
    tw_ied_score_all(model, (const TwIedEvent *)events->data, events->len, 1, scores);

    tw_ied_output_begin(call);
    for (guint i = 0; i < rows->len; i++) {
        const TwIedRow *row = &g_array_index(rows, TwIedRow, i);
        const TwIedEvent *event = &g_array_index(events, TwIedEvent, i);
        tw_ied_output_event(call, row->file, row->time_s, event->time_s, event->channel, scores[i],
                            event->cues);
    }
    tw_ied_output_end(call, model);
    return TRUE;
}

const TwCommand tw_command_ied_score = {
    "ied score", "EVENTS.csv", N_("Score the listed events as epileptiform discharges"), 1, 1, options, run};
