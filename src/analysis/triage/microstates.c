#include "analysis/triage/microstates.h"

#include <gsl/gsl_complex_math.h>
#include <gsl/gsl_eigen.h>

#define SHORTEST_RUN 3
#define N_TRANSITIONS (TW_N_STATES * TW_N_STATES)

/* As the paper prints them, the third being the second's negative. */
static const double patterns[TW_N_STATES][TW_N_STATES] = {
    {1, 1, 1, 1}, {1, 1, -1, -1}, {-1, -1, 1, 1}, {1, -1, -1, 1}};

guint8 tw_microstate_of(const double voltages[TW_N_STATES])
{
    guint best = 0;
    double products[TW_N_STATES] = {0};
    for (guint state = 0; state < TW_N_STATES; state++) {
        for (guint i = 0; i < TW_N_STATES; i++)
            products[state] += patterns[state][i] * voltages[i];
        best = products[state] > products[best] ? state : best;
    }
    return best + 1;
}

void tw_microstates_prune(guint8 *states, gsize count)
{
    for (gsize start = 0, end = 0; start < count; start = end) {
        while (end < count && states[end] == states[start])
            end++;
        if (end - start < SHORTEST_RUN)
            memset(states + start, 0, end - start);
    }
}

void tw_microstates_count(TwStateCounts *counts, const guint8 *states, gsize count)
{
    guint last = 0;
    for (gsize i = 0; i < count; i++) {
        if (states[i] == 0)
            continue;
        counts->dwell[states[i] - 1]++;
        if (last && states[i] != states[i - 1])
            counts->transitions[last - 1][states[i] - 1]++;
        last = states[i];
    }
}

static void normalise(const double *counts, double *shares)
{
    double total = counts[0] + counts[1] + counts[2] + counts[3];
    for (guint i = 0; i < TW_N_STATES; i++)
        shares[i] = total > 0 ? counts[i] / total : 0;
}

static int descending(const void *a, const void *b)
{
    return (*(const float *)a < *(const float *)b) - (*(const float *)a > *(const float *)b);
}

void tw_microstates_features(const TwStateCounts *counts, float features[TW_N_MICROSTATE_FEATURES])
{
    double matrix[N_TRANSITIONS], dwell[TW_N_STATES], eigenvalues[2 * TW_N_STATES] = {0};
    for (gsize state = 0; state < TW_N_STATES; state++)
        normalise(counts->transitions[state], matrix + state * TW_N_STATES);
    normalise(counts->dwell, dwell);
    for (guint i = 0; i < N_TRANSITIONS; i++)
        features[i] = matrix[i];

    gsl_matrix_view square = gsl_matrix_view_array(matrix, TW_N_STATES, TW_N_STATES);
    gsl_vector_complex_view values = gsl_vector_complex_view_array(eigenvalues, TW_N_STATES);
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(TW_N_STATES);
    gsl_eigen_nonsymm(&square.matrix, &values.vector, workspace);
    gsl_eigen_nonsymm_free(workspace);
    for (guint i = 0; i < TW_N_STATES; i++) {
        features[N_TRANSITIONS + i] = gsl_complex_abs(gsl_vector_complex_get(&values.vector, i));
        features[N_TRANSITIONS + TW_N_STATES + i] = dwell[i];
    }
    qsort(features + N_TRANSITIONS, TW_N_STATES, sizeof *features, descending);
}

char *tw_microstate_name(guint feature)
{
    guint state = feature % TW_N_STATES + 1;
    if (feature < N_TRANSITIONS)
        return g_strdup_printf("microstate_transition_%u_%u", feature / TW_N_STATES + 1, state);
    return g_strdup_printf("microstate_%s_%u", feature < N_TRANSITIONS + TW_N_STATES ? "eigenvalue" : "dwell",
                           state);
}
