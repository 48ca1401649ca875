/* The named cases: a textbook example of every rhythm, artifact, discharge and look-alike. */
#pragma once

#include "simulate/scene.h"

#define TW_SIM_DEFAULT_CASE "normal"
#define TW_SIM_CASE_FIRST_S 5.0 /* when a case's transient first occurs; it recurs about every 10 s */

guint tw_sim_n_cases(void);
const char *tw_sim_case_name(guint index);        /* every tw_sim_kind_name() of a transient is one */
const char *tw_sim_case_description(guint index); /* translated */
TwSimFamily tw_sim_case_family(guint index);

/* Fails with G_IO_ERROR_NOT_FOUND for an unknown name. */
gboolean tw_sim_case(const char *name, guint32 seed, double duration_s, TwSimScene *scene, GError **error);
