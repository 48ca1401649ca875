#include "analysis/ied/predictor.h"
#include "runtime/runtime.h"

#include <glib/gi18n.h>
#include <math.h>

#define PIECE 256
#define MOST_DISAGREEMENT 2.83 /* of two raters who give 1 and 5 */

TwIedModel *tw_ied_model_new(void)
{
    return g_atomic_rc_box_new0(TwIedModel);
}

void tw_ied_predictor_clear(TwIedPredictor *predictor)
{
    g_clear_pointer(&predictor->features, g_array_unref);
    g_clear_pointer(&predictor->svr, tw_svr_free);
}

static void clear_model(gpointer data)
{
    TwIedModel *model = data;
    tw_ied_predictor_clear(&model->score);
    tw_ied_predictor_clear(&model->disagreement);
    g_free(model->source);
}

TwIedModel *tw_ied_model_ref(TwIedModel *model)
{
    return model ? g_atomic_rc_box_acquire(model) : NULL;
}

void tw_ied_model_unref(TwIedModel *model)
{
    if (model)
        g_atomic_rc_box_release_full(model, clear_model);
}

static const TwIedModel *shipped_model(void)
{
    static TwIedModel *model;
    static gsize loaded;
    if (g_once_init_enter(&loaded)) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GBytes) bytes = tw_resource_load("models/ied.json", &error);
        if (!bytes || !(model = tw_ied_model_parse(bytes, "ied.json", &error)))
            g_error("%s", error->message);
        g_once_init_leave(&loaded, 1);
    }
    return model;
}

static void predict(const TwIedModel *model, const TwIedPredictor *predictor, const TwIedEvent *events,
                    gsize count, double *predictions)
{
    g_autofree float *values = g_new(float, count * predictor->features->len);
    tw_ied_extract(predictor->features, model->preparation, events, count, values);
    tw_svr_predict(predictor->svr, values, count, predictions);
}

static void score_piece(const TwIedModel *model, const TwIedEvent *events, gsize count, double least,
                        TwIedScore *scores)
{
    double predictions[PIECE];
    g_autofree TwIedEvent *kept = g_new(TwIedEvent, count);
    gsize places[PIECE], n_kept = 0;
    predict(model, &model->score, events, count, predictions);
    for (gsize i = 0; i < count; i++) {
        scores[i] = (TwIedScore){CLAMP(predictions[i], 1, 5), predictions[i], NAN};
        if (scores[i].score >= least && model->disagreement.svr) {
            places[n_kept] = i;
            kept[n_kept++] = events[i];
        }
    }
    if (n_kept)
        predict(model, &model->disagreement, kept, n_kept, predictions);
    for (gsize i = 0; i < n_kept; i++)
        scores[places[i]].disagreement = CLAMP(predictions[i], 0, MOST_DISAGREEMENT);
}

void tw_ied_score_all(const TwIedModel *model, const TwIedEvent *events, gsize count, double least,
                      TwIedScore *scores)
{
    for (gsize first = 0; first < count; first += PIECE)
        score_piece(model ? model : shipped_model(), events + first, MIN(PIECE, count - first), least,
                    scores + first);
}

TwIedScore tw_ied_score(const TwIedModel *model, const TwIedEvent *event)
{
    TwIedScore score;
    tw_ied_score_all(model, event, 1, 1, &score);
    return score;
}

char *tw_ied_model_describe(const TwIedModel *model)
{
    if (!model)
        return g_strdup(_(
            "The built-in model learnt from simulated EEG and public recordings, with scores given by rules. It is no panel of experts. Its real examples are periodic discharges, which only stand in for sporadic ones."));
    return g_strdup_printf(_("Trained on “%s”. Events: %u. Recordings: %u. Raters: %u."),
                           model->source ? model->source : "?", model->n_events, model->n_recordings,
                           model->n_raters);
}
