#pragma once

#include "render/raters/profile-figures.h"
#include "study/profile/detection.h"

/* An array that owns its TwFact. `detection` is NULL for organization. */
GArray *tw_profile_facts(const TwProfile *profile, guint n_in_all, const TwDetection *detection);
