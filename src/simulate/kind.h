/* Everything that the simulator can put into a recording, by name. */
#pragma once

#include <glib.h>

typedef enum {
    TW_SIM_NO_KIND = -1,
    /* Epileptiform discharges. */
    TW_SIM_SPIKE,
    TW_SIM_SHARP_WAVE,
    TW_SIM_SPIKE_AND_WAVE,
    TW_SIM_POLYSPIKE,
    /* Their harmless look-alikes. */
    TW_SIM_WICKET,
    TW_SIM_SMALL_SHARP_SPIKE,
    TW_SIM_VERTEX_WAVE,
    TW_SIM_POSTS,
    TW_SIM_LAMBDA,
    TW_SIM_FOURTEEN_AND_SIX,
    TW_SIM_RMTD,
    TW_SIM_SHARP_ALPHA,
    /* Artifacts. Those from TW_SIM_ECG on last the whole recording, and cannot be a transient. */
    TW_SIM_BLINK,
    TW_SIM_EYE_MOVEMENT,
    TW_SIM_MUSCLE,
    TW_SIM_ELECTRODE_POP,
    TW_SIM_ECG,
    TW_SIM_MAINS,
    TW_SIM_SWEAT,
    /* Rhythms. */
    TW_SIM_POSTERIOR_RHYTHM,
    TW_SIM_MU,
    TW_SIM_BETA,
    TW_SIM_DELTA,
    TW_SIM_THETA,
    TW_SIM_ALPHA,
    TW_SIM_N_KINDS
} TwSimKind;

#define TW_SIM_N_TRANSIENT_KINDS TW_SIM_ECG

typedef enum { TW_SIM_RHYTHM, TW_SIM_ARTIFACT, TW_SIM_DISCHARGE, TW_SIM_LOOK_ALIKE } TwSimFamily;

const char *tw_sim_kind_name(TwSimKind kind);  /* "small-sharp-spike": stable, for files */
const char *tw_sim_kind_title(TwSimKind kind); /* "Small sharp spike", translated */
TwSimKind tw_sim_kind_from_name(const char *name);
TwSimFamily tw_sim_kind_family(TwSimKind kind);
const char *tw_sim_family_name(TwSimFamily family); /* "look-alike" */
