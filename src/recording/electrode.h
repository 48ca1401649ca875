/* The electrodes of the 10-20 system: names, sides and places. */
#pragma once

#include <glib.h>

/* Left and right alternate, so the first 16 are the lateral scalp electrodes and the first 19 the standard
 * set. */
typedef enum {
    TW_NO_ELECTRODE = -1,
    TW_FP1,
    TW_FP2,
    TW_F3,
    TW_F4,
    TW_C3,
    TW_C4,
    TW_P3,
    TW_P4,
    TW_O1,
    TW_O2,
    TW_F7,
    TW_F8,
    TW_T3,
    TW_T4,
    TW_T5,
    TW_T6,
    TW_FZ,
    TW_CZ,
    TW_PZ,
    TW_A1,
    TW_A2,
    TW_T1,
    TW_T2,
    TW_FPZ,
    TW_OZ,
    TW_N_ELECTRODES
} TwElectrode;

#define TW_N_LATERAL 16
#define TW_N_SCALP 19

typedef guint32 TwElectrodeSet;
#define TW_ELECTRODE_BIT(electrode) ((TwElectrodeSet)1 << (electrode))

typedef enum { TW_LEFT, TW_RIGHT, TW_MIDLINE } TwSide;

/* x points to the right ear, y to the nose, z up. */
typedef struct {
    double x, y, z;
} TwPoint;

const char *tw_electrode_name(TwElectrode electrode); /* NULL for TW_NO_ELECTRODE */
/* A bare name in any letter case; T7, T8, P7, P8, M1 and M2 are T3, T4, T5, T6, A1 and A2. */
TwElectrode tw_electrode_from_name(const char *name);
TwSide tw_electrode_side(TwElectrode electrode);
TwElectrode tw_electrode_mirror(TwElectrode electrode);
/* On the unit sphere, with Cz on top. */
TwPoint tw_electrode_position(TwElectrode electrode);
/* Seen from above, z = 0: Cz at the origin and the Fp1-T3-O1 ring at radius 0.8. */
TwPoint tw_electrode_map_position(TwElectrode electrode);
/* Along the scalp, in radians. */
double tw_electrode_distance(TwElectrode a, TwElectrode b);
/* The adjacent electrodes among the standard 19. */
TwElectrodeSet tw_electrode_neighbours(TwElectrode electrode);
