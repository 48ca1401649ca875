#pragma once

#include "render/raters/profile-figures.h"

/* Adds the TwFigure of a rater's progress and returns their numbers; NULL while there are too few cases. */
TwSheet *tw_learning_curves(TwScale scale, const GArray *observations, GArray *figures);
