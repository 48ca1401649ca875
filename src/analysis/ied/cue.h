/* The six IFCN criteria of an epileptiform discharge. Each cue runs from 0 (absent) to 1 (unmistakable). */
#pragma once

#include <glib.h>

typedef enum {
    TW_IED_SHARPNESS,
    TW_IED_DURATION,
    TW_IED_ASYMMETRY,
    TW_IED_SLOW_WAVE,
    TW_IED_DISRUPTION,
    TW_IED_FIELD,
    TW_IED_N_CUES
} TwIedCue;

/* From this value on, the criterion counts as met. */
#define TW_IED_CUE_MET 0.5

const char *tw_ied_cue_id(TwIedCue cue);    /* "slow_wave" */
const char *tw_ied_cue_title(TwIedCue cue); /* translated: "Slow wave" */
