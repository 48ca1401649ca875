#include "support/reference.h"

float *tw_test_uniform(gsize count)
{
    float *values = g_new(float, count);
    guint32 state = 7;
    for (gsize i = 0; i < count; i++) {
        state = 1664525 * state + 1013904223;
        values[i] = state / 4294967296.0 - 0.5;
    }
    return values;
}

double *tw_test_reference(const char *key, gsize count)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = tw_test_source("reference/classifiers.json");
    g_autoptr(JsonObject) answers = tw_json_load(path, &error);
    double *values = answers ? tw_json_get_numbers(answers, key, count, &error) : NULL;
    g_assert_no_error(error);
    return values;
}
