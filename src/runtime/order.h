/* Ascending orders for qsort(), g_array_sort() and g_ptr_array_sort(), which pass pointers to the elements.
 */
#pragma once

#include <string.h>

/* By bytes, so the same in every locale. */
static inline int tw_compare_strings(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static inline int tw_compare_doubles(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}
