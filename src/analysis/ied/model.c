#include "analysis/ied/model.h"

#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

TwIedScore tw_ied_score(const TwIedModel *model, const TwIedEvent *event)
{
    static const double weights[TW_IED_N_CUES] = {1.3, 0.5, 0.4, 1.0, 1.9, 1.5};
    double sum = -0.8;
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
        sum += weights[cue] * event->cues[cue];
    return (TwIedScore){CLAMP(sum, 1, 5), sum, NAN};
}

void tw_ied_score_all(const TwIedModel *model, const TwIedEvent *events, gsize count, double least,
                      TwIedScore *scores)
{
    for (gsize i = 0; i < count; i++)
        scores[i] = tw_ied_score(model, &events[i]);
}

char *tw_ied_model_describe(const TwIedModel *model)
{
    return g_strdup("A weighted sum of the six cues.");
}

TwIedModel *tw_ied_model_load(const char *path, GError **error)
{
    return tw_ied_model_parse(NULL, path, error);
}

TwIedModel *tw_ied_model_parse(GBytes *bytes, const char *name, GError **error)
{
    tw_refuse(error, "%s: trained models cannot be read yet", name);
    return NULL;
}

TwIedModel *tw_ied_model_ref(TwIedModel *model)
{
    return model;
}
void tw_ied_model_unref(TwIedModel *model)
{
}
