/* Microstate-like features: which of four Walsh patterns the forehead's four electrodes resemble most. */
#pragma once

#include <glib.h>

#define TW_N_STATES 4
/* 16 transition probabilities, from each state in turn; 4 eigenvalue moduli, descending; 4 dwell times. */
#define TW_N_MICROSTATE_FEATURES 24

typedef struct {
    double transitions[TW_N_STATES][TW_N_STATES];
    double dwell[TW_N_STATES];
} TwStateCounts;

/* The state, 1 to 4, of the voltages at F7, Fp1, Fp2 and F8. */
guint8 tw_microstate_of(const double voltages[TW_N_STATES]);

/* Sets runs shorter than three samples to 0. */
void tw_microstates_prune(guint8 *states, gsize count);

/* Adds one unbroken, pruned sequence. A state that returns after a 0 is a transition to itself. */
void tw_microstates_count(TwStateCounts *counts, const guint8 *states, gsize count);

void tw_microstates_features(const TwStateCounts *counts, float features[TW_N_MICROSTATE_FEATURES]);

char *tw_microstate_name(guint feature); /* "microstate_transition_1_2": a key */
