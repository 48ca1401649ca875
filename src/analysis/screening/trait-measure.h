#pragma once

#include "analysis/screening/hemispheres.h"
#include "analysis/screening/traits.h"

/* What cannot be measured is NAN. No trait grows with the number of segments. */
gboolean tw_traits_measure(const TwHemispheres *hemispheres, float traits[TW_TRAITS_WIDTH],
                           GPtrArray *warnings, GError **error);
