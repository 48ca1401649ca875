#include "analysis/screening/subspaces.h"

#include "dsp/cepstrum.h"
#include "stats/pca.h"

#include <math.h>

#define FRAME ((gsize)TW_CEPSTRUM_WIDTH)

/* Frames are not aligned between recordings, so all frames of one value share a mean and a scale. */
static void fit_scaling(TwSubspaces *subspaces, const TwExamples *examples)
{
    double sums[FRAME] = {0}, squares[FRAME] = {0};
    for (guint i = 0; i < examples->count; i++) {
        const float *row = tw_examples_row(examples, i);
        for (const float *frame = row; frame < row + subspaces->width; frame += FRAME) {
            for (guint j = 0; j < FRAME; j++) {
                sums[j] += frame[j];
                squares[j] += (double)frame[j] * frame[j];
            }
        }
    }
    double n_frames = (double)examples->count * subspaces->width / FRAME;
    for (guint j = 0; j < FRAME; j++) {
        double mean = sums[j] / n_frames, variance = squares[j] / n_frames - mean * mean;
        subspaces->offsets[j] = mean;
        subspaces->scales[j] = variance > 1e-12 ? 1 / sqrt(variance) : 0;
    }
}

static void scale_row(const TwSubspaces *subspaces, const float *restrict row, float *restrict scaled)
{
    for (gsize at = 0; at < subspaces->width; at += FRAME) {
        for (guint j = 0; j < FRAME; j++)
            scaled[at + j] = (row[at + j] - subspaces->offsets[j]) * subspaces->scales[j];
    }
}

/* An axis is a weighted sum of training rows, so each of those meets its own noise in it, and scores far
 * higher than any new recording can. Without that term, training and new recordings are alike. */
static void remove_own_terms(const TwPca *pca, const float *rows, guint dimensions, float *scores)
{
    for (gsize i = 0; i < pca->count; i++) {
        double energy = 0;
        for (gsize j = 0; j < pca->width; j++)
            energy += (double)rows[i * pca->width + j] * rows[i * pca->width + j];
        for (guint k = 0; k < MIN(dimensions, pca->n_components); k++)
            scores[i * 2 * dimensions + k] -= pca->row_shares[k * pca->count + i] * energy;
    }
}

TwSubspaces *tw_subspaces_fit(const TwExamples *examples, guint wanted, float **scores)
{
    gsize width = examples->dataset->width;
    guint sizes[] = {tw_examples_count_class(examples, FALSE), tw_examples_count_class(examples, TRUE)};
    guint dimensions = MIN(wanted, MIN(sizes[0], sizes[1]) - 1), both = 2 * dimensions;
    TwSubspaces *subspaces = g_new(TwSubspaces, 1);
    *subspaces = (TwSubspaces){width, dimensions, g_new(float, FRAME), g_new(float, FRAME),
                               g_new0(float, both *width)};
    fit_scaling(subspaces, examples);

    /* Rows are gathered by class; `places` says where each example went. */
    guint firsts[] = {0, sizes[0]}, next[] = {0, sizes[0]};
    g_autofree guint *places = g_new(guint, examples->count);
    g_autofree float *rows = g_new(float, examples->count *width);
    for (guint i = 0; i < examples->count; i++) {
        places[i] = next[examples->positive[i]]++;
        scale_row(subspaces, tw_examples_row(examples, i), rows + places[i] * width);
    }
    TwPca *pcas[2];
    for (guint side = 0; side < 2; side++) {
        pcas[side] = tw_pca_fit(rows + firsts[side] * width, sizes[side], width, dimensions);
        memcpy(subspaces->axes + side * dimensions * width, pcas[side]->axes,
               pcas[side]->n_components * width * sizeof(float));
    }
    g_autofree float *gathered = g_new0(float, (gsize)examples->count *both);
    tw_pca_project(subspaces->axes, both, rows, examples->count, width, gathered);
    for (guint side = 0; side < 2; side++) {
        remove_own_terms(pcas[side], rows + firsts[side] * width, dimensions,
                         gathered + firsts[side] * both + side * dimensions);
        tw_pca_free(pcas[side]);
    }
    *scores = g_new(float, (gsize)examples->count *both);
    for (guint i = 0; i < examples->count; i++)
        memcpy(*scores + i * both, gathered + places[i] * both, both * sizeof(float));
    return subspaces;
}

void tw_subspaces_free(TwSubspaces *subspaces)
{
    if (!subspaces)
        return;
    g_free(subspaces->offsets);
    g_free(subspaces->scales);
    g_free(subspaces->axes);
    g_free(subspaces);
}

float *tw_subspaces_project(const TwSubspaces *subspaces, const float *row)
{
    g_autofree float *scaled = g_new(float, subspaces->width);
    float *scores = g_new0(float, 2 * subspaces->dimensions);
    scale_row(subspaces, row, scaled);
    tw_pca_project(subspaces->axes, 2 * subspaces->dimensions, scaled, 1, subspaces->width, scores);
    return scores;
}

void tw_subspaces_write(const TwSubspaces *subspaces, JsonBuilder *json)
{
    tw_json_add_int(json, "dimensions", subspaces->dimensions);
    tw_json_add_packed(json, "offsets", subspaces->offsets, FRAME);
    tw_json_add_packed(json, "scales", subspaces->scales, FRAME);
    tw_json_add_packed(json, "axes", subspaces->axes, 2 * subspaces->dimensions * subspaces->width);
}

TwSubspaces *tw_subspaces_read(JsonObject *object, gsize width, guint max_dimensions, GError **error)
{
    int dimensions;
    if (!tw_json_get_int(object, "dimensions", 1, max_dimensions, &dimensions, error))
        return NULL;
    TwSubspaces *subspaces = g_new(TwSubspaces, 1);
    *subspaces = (TwSubspaces){width, dimensions, tw_json_get_packed(object, "offsets", FRAME, error)};
    if (subspaces->offsets)
        subspaces->scales = tw_json_get_packed(object, "scales", FRAME, error);
    if (subspaces->scales)
        subspaces->axes = tw_json_get_packed(object, "axes", 2 * width * dimensions, error);
    if (!subspaces->axes)
        g_clear_pointer(&subspaces, tw_subspaces_free);
    return subspaces;
}
