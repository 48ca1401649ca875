/* Two ways from 0 to 1. */
#pragma once

#include <glib.h>

/* In a straight line, as `value` goes from `none` to `full`. */
static inline double tw_ramp(double value, double none, double full)
{
    return CLAMP((value - none) / (full - none), 0, 1);
}

/* Smoothly, as x goes from 0 to 1. */
static inline double tw_ease(double x)
{
    return x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x);
}
