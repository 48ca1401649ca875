/* Blinks and eye movements, told from frontal slow waves by their field and never by their slowness. */
#pragma once

#include "analysis/segments/epoch.h"

/* TW_ARTIFACT_BLINK and TW_ARTIFACT_EYE_MOVEMENT bits. `spoiled` electrodes are not consulted. */
guint tw_ocular_find(const TwEpoch *epoch, TwElectrodeSet spoiled);

/* Subtracts from each electrode its share of whatever tw_ocular_find() finds. */
void tw_ocular_remove(TwEpoch *epoch, TwElectrodeSet spoiled);
