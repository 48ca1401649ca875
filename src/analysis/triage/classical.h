/* The classical QEEG features of five frontal electrodes (Prichep et al., 2006), from their cross-spectra. */
#pragma once

#include <complex.h>
#include <glib.h>

#define TW_TRIAGE_RATE_HZ 100
#define TW_TRIAGE_EPOCH 256 /* samples */
#define TW_TRIAGE_N_BINS (TW_TRIAGE_EPOCH / 2 + 1)

/* F7, Fp1, Fp2 and F8, in their order across the forehead; then the midline. */
#define TW_TRIAGE_N_CHANNELS 5
/* The channels, and then each of their ten pairs. */
#define TW_TRIAGE_N_SITES 15
#define TW_N_CLASSICAL 615

typedef struct {
    guint first;
    int second; /* -1 for a channel alone */
} TwTriageSite;

TwTriageSite tw_triage_site(guint site);
const char *tw_triage_channel_name(guint channel);

typedef struct {
    double complex uv2[TW_TRIAGE_N_BINS][TW_TRIAGE_N_CHANNELS][TW_TRIAGE_N_CHANNELS];
} TwCrossSpectra;

/* In natural units: µV², shares, Hz, (a - b) / (a + b), and squared coherence. */
void tw_classical_measure(const TwCrossSpectra *spectra, float features[TW_N_CLASSICAL]);

/* The transform that makes a feature about Gaussian. */
double tw_classical_gaussian(guint feature, double value);

char *tw_classical_name(guint feature);  /* "relative_power_theta_Fp1": a key */
char *tw_classical_title(guint feature); /* translated */

/* A composite joins one measure over the four main bands, or over the electrodes. */
#define TW_N_COMPOSITES 112
#define TW_COMPOSITE_MAX_MEMBERS 5

/* Returns how many there are. */
guint tw_composite_members(guint composite, guint members[TW_COMPOSITE_MAX_MEMBERS]);
char *tw_composite_name(guint composite);
char *tw_composite_title(guint composite);
