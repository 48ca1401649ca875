/* Scalp fields: how much of a source each electrode picks up, against a distant reference. */
#pragma once

#include "recording/electrode.h"

typedef struct {
    double at[TW_N_ELECTRODES];
} TwField;

/* A value for each site, shared by left and right: Fp1, F3, C3, P3, O1, F7, T3, T5, Fz, Cz, Pz, A1, T1, Fpz
 * and Oz. */
typedef double TwSites[15];

/* The sites' values, times `left` and `right` on those sides and their mean on the midline. */
TwField tw_field_of_sites(const TwSites sites, double left, double right);

/* 1 at `centre`, falling to a half about `radius` radians from it, and weakly opposite beyond the far side of
 * that slope, as a radial dipole's is. */
TwField tw_field_around(TwPoint centre, double radius);

/* Of a look to the left, which brings the positive cornea towards F7. */
TwField tw_field_of_gaze(void);

/* The straight distance, on a head of radius 1. */
double tw_chord(TwPoint a, TwPoint b);
