/* Labelled folders of simulated people, for training classifiers. */
#pragma once

#include "support/support.h"

/* Writes a simulated case to a scratch file, making its folders, and returns the path. */
char *tw_test_simulate(const char *name, const char *sim_case, guint32 seed, double duration_s);

/* Adds `count` people of 6 s to the scratch folder FOLDER/LABEL, named as in the Temple corpus. */
void tw_test_add_people(const char *folder, const char *label, const char *sim_case, guint count);
