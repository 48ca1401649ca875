/* Saito and Coifman's local discriminant basis, over all Haar-Walsh tilings. */
#pragma once

#include <glib.h>

/* `signals` are `count` rows of 2^depth values, of both classes. Writes the `n_wanted` packets of the best
 * basis (see dsp/haar-walsh.h) on which the classes' estimated densities differ most, the best first. */
void tw_discriminant_basis(const float *signals, const gboolean *positive, gsize count, guint depth,
                           guint n_wanted, guint *packets);
