/* Noise at the reference electrode, which shows alike at every other one. */
#pragma once

#include "analysis/segments/epoch.h"

/* Whether opposite ends of the head agree at nearly every slow frequency. A diffuse rhythm makes them agree
 * at its own frequency only. `spoiled` electrodes are not consulted. */
gboolean tw_reference_is_noisy(const TwEpoch *epoch, TwElectrodeSet spoiled);

/* Refers the electrodes to the mean of those nearest the ears. FALSE, changing nothing, when a side has none.
 */
gboolean tw_reference_replace(TwEpoch *epoch, TwElectrodeSet spoiled);
