/* Band-limited resampling between any two rates, by a Kaiser-windowed sinc. */
#pragma once

#include <glib.h>

typedef struct TwResampler TwResampler;

TwResampler *tw_resampler_new(double from_hz, double to_hz);
void tw_resampler_free(TwResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwResampler, tw_resampler_free)

/* How many input samples on each side shape one output sample. */
gsize tw_resampler_reach(const TwResampler *resampler);

/* out[0] lies at input position `offset`, in input samples. An output is NAN when its nearest input is NAN or
 * absent; beside such an edge the last value is held. May be called from several threads at once. */
void tw_resampler_run(const TwResampler *resampler, const float *in, gsize n_in, double offset, float *out,
                      gsize n_out);
