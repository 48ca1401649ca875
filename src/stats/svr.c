#include "stats/svr.h"

#include "runtime/parallel.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <libsvm/svm.h>
#include <math.h>

#define CLIP 4.0
#define BATCH 8
#define UNROLL 4
#define MOST_VECTORS 100000
#define LARGEST_NUMBER 1e6

static const double costs[] = {0.5, 2, 8};
static const double widths[] = {0.1, 0.4};
#define N_SETTINGS (G_N_ELEMENTS(costs) * G_N_ELEMENTS(widths))

typedef float Floats __attribute__((vector_size(BATCH * sizeof(float)), aligned(sizeof(float))));
typedef gint32 Integers __attribute__((vector_size(BATCH * sizeof(float)), aligned(sizeof(float))));

struct TwSvr {
    guint n_columns, n_vectors;
    double *means, *scales;
    double gamma, offset;
    float *vectors; /* [vector * n_columns + column] */
    float *weights;
};

static double standardise(const TwSvr *svr, const float *row, guint column)
{
    double value = (row[column] - svr->means[column]) * svr->scales[column];
    return isnan(value) ? 0 : CLAMP(value, -CLIP, CLIP);
}

static void say_nothing(const char *text)
{
}

static void keep_vectors(TwSvr *svr, const struct svm_model *model, double mean, double spread)
{
    svr->n_vectors = model->l;
    svr->offset = mean - spread * model->rho[0];
    svr->vectors = g_new(float, (gsize)svr->n_vectors * svr->n_columns);
    svr->weights = g_new(float, svr->n_vectors);
    for (guint v = 0; v < svr->n_vectors; v++) {
        svr->weights[v] = (float)(spread * model->sv_coef[0][v]);
        for (guint c = 0; c < svr->n_columns; c++)
            svr->vectors[(gsize)v * svr->n_columns + c] = (float)model->SV[v][c].value;
    }
}

TwSvr *tw_svr_fit(const TwSample *sample, TwSvrSettings settings)
{
    static gsize silenced;
    if (g_once_init_enter(&silenced)) {
        svm_set_print_string_function(say_nothing);
        g_once_init_leave(&silenced, 1);
    }
    guint n = sample->n_rows, p = sample->n_columns;
    TwSvr *svr = g_new(TwSvr, 1);
    *svr = (TwSvr){p, 0, g_new(double, p), g_new(double, p), settings.width / p};
    tw_sample_moments(sample, svr->means, svr->scales);

    g_autofree struct svm_node *nodes = g_new(struct svm_node, (gsize)n * (p + 1));
    g_autofree struct svm_node **rows = g_new(struct svm_node *, n);
    g_autofree double *targets = g_new(double, n);
    double mean = 0, spread = 0;
    for (guint r = 0; r < n; r++)
        mean += tw_sample_target(sample, r) / n;
    for (guint r = 0; r < n; r++)
        spread += pow(tw_sample_target(sample, r) - mean, 2) / n;
    spread = MAX(sqrt(spread), 1e-6);
    for (guint r = 0; r < n; r++) {
        rows[r] = nodes + (gsize)r * (p + 1);
        for (guint c = 0; c < p; c++)
            rows[r][c] = (struct svm_node){(int)c + 1, standardise(svr, tw_sample_row(sample, r), c)};
        rows[r][p].index = -1;
        targets[r] = (tw_sample_target(sample, r) - mean) / spread;
    }

    struct svm_problem problem = {(int)n, targets, rows};
    struct svm_parameter parameter = {.svm_type = NU_SVR,
                                      .kernel_type = RBF,
                                      .gamma = svr->gamma,
                                      .cache_size = 400,
                                      .eps = 5e-3,
                                      .C = settings.cost,
                                      .nu = settings.nu,
                                      .shrinking = 1};
    struct svm_model *model = svm_train(&problem, &parameter);
    keep_vectors(svr, model, mean, spread);
    svm_free_and_destroy_model(&model);
    return svr;
}

void tw_svr_free(TwSvr *svr)
{
    if (!svr)
        return;
    g_free(svr->means);
    g_free(svr->scales);
    g_free(svr->vectors);
    g_free(svr->weights);
    g_free(svr);
}

/* Adds weight * 2^-power to `sum`, to six digits: the whole part goes into the exponent's bits. */
static inline __attribute__((always_inline)) void add_decayed(Floats *sum, float weight, const Floats *power)
{
    Integers small = *power < 100;
    Floats held = (Floats)((Integers)*power & small);
    Integers whole = __builtin_convertvector(held + 0.5F, Integers);
    Floats x = (__builtin_convertvector(whole, Floats) - held) * (float)G_LN2;
    Floats series =
        1 + x * (1 + x * (0.5F + x * (1 / 6.0F + x * (1 / 24.0F + x * (1 / 120.0F + x * (1 / 720.0F))))));
    *sum += weight * series * (Floats)(((127 - whole) << 23) & small);
}

TW_VECTORIZED static void predict_batch(const TwSvr *svr, const Floats *columns, double *sums)
{
    for (guint first = 0; first < svr->n_vectors; first += UNROLL) {
        const float *vectors[UNROLL];
        Floats distances[UNROLL] = {0}, sum = {0};
        for (guint u = 0; u < UNROLL; u++)
            vectors[u] = svr->vectors + (gsize)MIN(first + u, svr->n_vectors - 1) * svr->n_columns;
        for (guint c = 0; c < svr->n_columns; c++)
            for (guint u = 0; u < UNROLL; u++)
                distances[u] += (columns[c] - vectors[u][c]) * (columns[c] - vectors[u][c]);
        for (guint u = 0; u < UNROLL; u++) {
            Floats power = distances[u] * (float)(svr->gamma / G_LN2);
            add_decayed(&sum, first + u < svr->n_vectors ? svr->weights[first + u] : 0, &power);
        }
        for (guint lane = 0; lane < BATCH; lane++)
            sums[lane] += sum[lane];
    }
}

void tw_svr_predict(const TwSvr *svr, const float *rows, gsize count, double *predictions)
{
    g_autofree Floats *columns = g_new0(Floats, svr->n_columns);
    for (gsize first = 0; first < count; first += BATCH) {
        gsize n_lanes = MIN(BATCH, count - first);
        double sums[BATCH] = {0};
        for (gsize lane = 0; lane < n_lanes; lane++)
            for (guint c = 0; c < svr->n_columns; c++)
                columns[c][lane] = (float)standardise(svr, rows + (first + lane) * svr->n_columns, c);
        predict_batch(svr, columns, sums);
        for (gsize lane = 0; lane < n_lanes; lane++)
            predictions[first + lane] = svr->offset + sums[lane];
    }
}

typedef struct {
    const TwSplits *splits;
    double nu;
    double errors[TW_INNER_FOLDS * N_SETTINGS];
} Tuning;

static TwSvrSettings settings_at(gsize index, double nu)
{
    return (TwSvrSettings){nu, costs[index % N_SETTINGS / G_N_ELEMENTS(widths)],
                           widths[index % G_N_ELEMENTS(widths)]};
}

static gboolean try_settings(gsize index, guint worker, gpointer data, GError **error)
{
    Tuning *tuning = data;
    const TwSplit *split = &tuning->splits->at[index / N_SETTINGS];
    g_autoptr(TwSvr) svr = tw_svr_fit(&split->training, settings_at(index, tuning->nu));
    for (guint r = 0; r < split->held_out.n_rows; r++) {
        double prediction;
        tw_svr_predict(svr, tw_sample_row(&split->held_out, r), 1, &prediction);
        tuning->errors[index] += pow(prediction - tw_sample_target(&split->held_out, r), 2);
    }
    return TRUE;
}

gboolean tw_svr_tune(const TwSample *sample, guint32 seed, TwSvrSettings *settings,
                     const TwProgress *progress, GError **error)
{
    g_autoptr(TwSplits) splits = tw_sample_split(sample, TW_INNER_FOLDS, seed);
    Tuning tuning = {splits, settings->nu};
    if (!tw_parallel_for(splits->count * N_SETTINGS, try_settings, &tuning, progress, error))
        return FALSE;
    for (gsize i = N_SETTINGS; i < splits->count * N_SETTINGS; i++)
        tuning.errors[i % N_SETTINGS] += tuning.errors[i];
    gsize best = 0;
    for (gsize i = 1; i < N_SETTINGS; i++)
        if (tuning.errors[i] < tuning.errors[best])
            best = i;
    *settings = settings_at(best, tuning.nu);
    return TRUE;
}

void tw_svr_to_json(const TwSvr *svr, JsonBuilder *json)
{
    tw_json_add_numbers(json, "means", svr->means, svr->n_columns);
    tw_json_add_numbers(json, "scales", svr->scales, svr->n_columns);
    tw_json_add_number(json, "gamma", svr->gamma);
    tw_json_add_number(json, "offset", svr->offset);
    tw_json_add_int(json, "n_vectors", svr->n_vectors);
    tw_json_add_packed(json, "weights", svr->weights, svr->n_vectors);
    tw_json_add_packed(json, "vectors", svr->vectors, (gsize)svr->n_vectors * svr->n_columns);
}

static gboolean all_within(const float *values, gsize count, double limit)
{
    for (gsize i = 0; i < count; i++)
        if (!(fabsf(values[i]) <= limit))
            return FALSE;
    return TRUE;
}

static gboolean read_vectors(TwSvr *svr, JsonObject *object, GError **error)
{
    gsize n_values = (gsize)svr->n_vectors * svr->n_columns;
    if (svr->n_vectors && (!(svr->weights = tw_json_get_packed(object, "weights", svr->n_vectors, error)) ||
                           !(svr->vectors = tw_json_get_packed(object, "vectors", n_values, error))))
        return FALSE;
    if (svr->gamma > 0 && svr->gamma <= LARGEST_NUMBER && fabs(svr->offset) <= LARGEST_NUMBER &&
        all_within(svr->weights, svr->n_vectors, LARGEST_NUMBER) && all_within(svr->vectors, n_values, CLIP))
        return TRUE;
    return tw_refuse(error, _("The model holds numbers outside their range"));
}

TwSvr *tw_svr_from_json(JsonObject *object, guint n_columns, GError **error)
{
    g_autoptr(TwSvr) svr = g_new0(TwSvr, 1);
    int n_vectors;
    if (!(svr->means = tw_json_get_numbers(object, "means", n_columns, error)) ||
        !(svr->scales = tw_json_get_numbers(object, "scales", n_columns, error)) ||
        !tw_json_get_number(object, "gamma", &svr->gamma, error) ||
        !tw_json_get_number(object, "offset", &svr->offset, error) ||
        !tw_json_get_int(object, "n_vectors", 0, MOST_VECTORS, &n_vectors, error))
        return NULL;
    svr->n_columns = n_columns;
    svr->n_vectors = n_vectors;
    return read_vectors(svr, object, error) ? g_steal_pointer(&svr) : NULL;
}
