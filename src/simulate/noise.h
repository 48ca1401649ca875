/* Turns layers into samples. */
#pragma once

#include "simulate/layers.h"
#include "simulate/sheet.h"

/* Adds them, against the mean of the ears, to a sheet that has the standard 19 electrodes and both ears, a
 * whole number for its rate, and its start at a multiple of half a block. */
void tw_noise_add(TwSheet *sheet, const TwLayer *layers, guint n_layers);
