/* The montage that a case opens in. */
#pragma once

#include "montage/montage.h"
#include "study/teaching/shown-case.h"

/* For organization: a few lines, far enough apart to be read at any amplitude, with the very derivation that
 * the standard measures. Never freed. */
const TwMontage *tw_case_montage(const TwShownCase *shown);
/* Whether it is one of those, rather than one that every view knows. */
gboolean tw_is_case_montage(const TwMontage *montage);
