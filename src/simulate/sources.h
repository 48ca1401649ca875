/* What lasts the whole recording and is no noise, since its waves have a shape: mu, the heart, tense muscles,
 * roving eyes and the mains. */
#pragma once

#include "simulate/dice.h"
#include "simulate/scene.h"
#include "simulate/sheet.h"

/* Adds them against a distant reference, and sets `ecg`, which is as long as a row, to the chest lead. */
void tw_sources_add(TwSheet *sheet, const TwSimScene *scene, float *ecg);

/* Spiky activity of about 20 to 100 Hz that peaks near 1. */
double tw_muscle_noise(TwDice dice, double time_s);
