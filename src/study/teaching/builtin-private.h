#pragma once

#include "simulate/scene.h"
#include "stats/random.h"
#include "study/teaching/builtin.h"

/* Each aims at the point `wanted` and returns its nearest try. `cue` is the one to set apart, or -1. */
TwCase *tw_builtin_organization(const TwEngine *engine, gsl_rng *random, int wanted, int cue, GError **error);
TwCase *tw_builtin_ied(const TwEngine *engine, gsl_rng *random, int wanted, int cue, GError **error);
TwCase *tw_builtin_organization_twin(const TwEngine *engine, const TwCase *eeg_case, const TwSimScene *scene,
                                     int wanted, GError **error);
TwCase *tw_builtin_ied_twin(const TwEngine *engine, const TwCase *eeg_case, const TwSimScene *scene,
                            int wanted, GError **error);

/* A measured case of a scene. `evidence` may be NULL. */
TwCase *tw_builtin_from_scene(const TwEngine *engine, TwScale scale, const TwSimScene *scene, double time_s,
                              const char *channel, TwEvidence *evidence, GError **error);

/* Takes `tried`, and keeps in `best` whichever scores nearer to `wanted`. TRUE once that is on the point. */
gboolean tw_builtin_keep_nearer(TwCase **best, TwCase *tried, int wanted);

static inline double tw_between(double from, double to, double share)
{
    return from + (to - from) * share;
}
