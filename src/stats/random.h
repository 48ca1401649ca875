/* Seeded random numbers, from GSL. */
#pragma once

#include <glib.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(gsl_rng, gsl_rng_free)

/* Each `stream` of a seed is a sequence of its own, so parallel work can give one to each task. */
gsl_rng *tw_random_new(guint32 seed, guint32 stream);
