/* Random people: scenes with the variety of a clinic. */
#pragma once

#include "simulate/scene.h"

typedef enum {
    TW_SIM_HEALTHY,      /* any healthy adult, the next two included */
    TW_SIM_LOW_VOLTAGE,  /* healthy, with little or no posterior rhythm */
    TW_SIM_ELDERLY,      /* healthy, from 65 years */
    TW_SIM_MILD_SLOWING, /* a slow posterior rhythm, or some theta or delta, diffuse or focal */
    TW_SIM_GROSSLY_ABNORMAL,
    TW_SIM_N_PERSON_KINDS
} TwSimPersonKind;

/* Awake with eyes closed, with a few everyday artifacts; zero `artifacts` for none. */
TwSimScene tw_sim_person(TwSimPersonKind kind, guint32 seed, double duration_s);

/* A person free of artifacts whose organization score is near `grade`, from 1 to 4, and looks it. Single
 * segments vary, so measure the one that you use. */
TwSimScene tw_sim_person_of_grade(double grade, guint32 seed, double duration_s);

/* A random person in the state in which `kind` occurs (asleep for a vertex wave, eyes open for lambda), with
 * one random example of it at `time_s`, as transients[0]. Discharges come in every state, so the state tells
 * nothing. */
TwSimScene tw_sim_person_with(TwSimKind kind, double clarity, guint32 seed, double time_s, double duration_s);
