/* Seeded problems, and the answers to them that tests/reference/classifiers.py wrote down. */
#pragma once

#include "support/support.h"

/* A sequence from -0.5 to 0.5 that Python can make too, newly allocated. */
float *tw_test_uniform(gsize count);

/* Exactly `count` numbers, newly allocated. */
double *tw_test_reference(const char *key, gsize count);
