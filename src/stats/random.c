#include "stats/random.h"

gsl_rng *tw_random_new(guint32 seed, guint32 stream)
{
    /* Multiplying by an odd constant and folding the halves keeps neighbouring seeds and streams apart. */
    const guint64 golden_ratio = G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    guint64 mixed = ((((guint64)seed << 32) | stream) + 1) * golden_ratio;
    mixed = (mixed ^ (mixed >> 32)) * golden_ratio;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    gsl_rng_set(random, mixed >> 32);
    return random;
}
