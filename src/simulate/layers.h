/* The ongoing activity of a scene, as layers of noise: each has a spectrum, a covariance over the scalp, and
 * a course in time. */
#pragma once

#include "simulate/dice.h"
#include "simulate/scene.h"

#define TW_LAYER_BLOCK_S 4 /* so bins are a quarter of a hertz apart */
#define TW_LAYER_BINS 400
#define TW_LAYER_EARS TW_N_SCALP /* the row of what A1 has of its own, and A2 with the other sign */
#define TW_LAYER_ROWS (TW_N_SCALP + 1)
#define TW_MAX_LAYERS (7 + TW_SIM_MAX_ACTIVITIES)

typedef struct {
    TwDice dice;
    float mix[TW_LAYER_ROWS][TW_LAYER_ROWS]; /* lower triangular: sources of unit variance to uV */
    float shape[3][TW_LAYER_BINS];           /* amplitude by TwSide and bin; its squares sum to 1 */
    guint first_bin, end_bin;
    double waxing, waxing_s; /* how deeply it waxes and wanes, from 0 to 1, and how slowly */
    double presence;         /* the share of the time that it is there */
    double eyes_open;        /* the scene's, for a layer that eye opening blocks; else 0 */
} TwLayer;

/* Fills up to TW_MAX_LAYERS, and returns how many. */
guint tw_layers_of(const TwSimScene *scene, TwLayer *layers);

gboolean tw_layer_is_steady(const TwLayer *layer);
/* What multiplies the layer at that time, by TwSide. */
void tw_layer_course(const TwLayer *layer, double time_s, double gains[3]);

#define TW_EYE_SPELL_S 10.0
/* Whether the eyes are open in that spell, when they are for `share` of the time. */
gboolean tw_eyes_are_open(double share, gint64 spell);
