/* Each changes one thing in a case, by a level of 0 or 1, so that two figures differ in that alone. */
#pragma once

#include "simulate/scene.h"

void tw_vary_delta_share(TwSimScene *scene, double level);
void tw_vary_alpha_share(TwSimScene *scene, double level);
void tw_vary_alpha_power(TwSimScene *scene, double level);
void tw_vary_alpha_spread(TwSimScene *scene, double level);

void tw_vary_sharpness(TwSimScene *scene, double level);
void tw_vary_duration(TwSimScene *scene, double level);
void tw_vary_asymmetry(TwSimScene *scene, double level);
void tw_vary_slow_wave(TwSimScene *scene, double level);
void tw_vary_disruption(TwSimScene *scene, double level);
void tw_vary_field(TwSimScene *scene, double level);

/* At level 1, a discharge takes the place of the case's transient. */
void tw_vary_to_discharge(TwSimScene *scene, double level);

/* Five waves, TW_SCALE_WAVE_GAP_S apart, that score 1 to 5. The level is unused. */
#define TW_SCALE_WAVE_GAP_S 1.6
void tw_vary_along_the_scale(TwSimScene *scene, double level);
