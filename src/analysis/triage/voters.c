#include "analysis/triage/voters.h"

#include "analysis/screening/method.h"
#include "runtime/warnings.h"
#include "stats/descriptive.h"
#include "stats/logistic.h"
#include "stats/roc.h"

#include <glib/gi18n.h>
#include <math.h>

#define SENSITIVITY_WEIGHT 1.25
#define N_STEPS 100
#define GREATEST_NUMBER 1e30

/* "A few of the classifiers omitted from two to four of the original QEEG features." */
static const guint n_dropped[TW_N_VOTERS] = {0, 0, 2, 3, 4};

TwVoters *tw_voters_fit(const TwExamples *examples, const TwRecipe *recipe)
{
    TwVoters *voters = g_new0(TwVoters, 1);
    tw_norms_fit(&voters->norms, examples, recipe->uses_ages, recipe->n_new > 0);
    g_autofree float *scores = g_new(float, (gsize)examples->count *TW_N_SCORES);
    for (gsize i = 0; i < examples->count; i++)
        tw_norms_scores(&voters->norms, (const TwTriageFeatures *)tw_examples_row(examples, i),
                        examples->dataset->items[examples->items[i]].age_years, scores + i * TW_N_SCORES);
    double n_features = recipe->n_classical + recipe->n_new;
    g_autoptr(TwScatter) scatter = tw_scatter_new(scores, examples->positive, examples->count, TW_N_SCORES,
                                                  n_features / (n_features + examples->count));

    gboolean classical[TW_N_SCORES], newer[TW_N_SCORES];
    for (guint i = 0; i < TW_N_SCORES; i++) {
        classical[i] = i < TW_FIRST_NEW_SCORE;
        newer[i] = !classical[i];
    }
    TwDiscriminant base = {0};
    tw_discriminant_extend(&base, scatter, classical, recipe->n_classical);
    /* Each voter takes new features that no other has, so that they differ. */
    for (guint v = 0; v < TW_N_VOTERS; v++) {
        TwDiscriminant *voter = &voters->discriminants[v];
        *voter = base;
        if (recipe->n_new == 0)
            continue;
        tw_discriminant_extend(voter, scatter, newer, recipe->n_new);
        for (guint dropped = 0; dropped < MIN(n_dropped[v], base.n_features / 2); dropped++)
            tw_discriminant_drop(voter, scatter, base.n_features - dropped);
    }
    return voters;
}

/* Chosen features separate their own training set too well, and the plain odds would be 0 or 1 for everyone.
 * Odds per unit of separation keep the outputs spread over the thresholds. */
static double temper(const TwDiscriminant *voter)
{
    return 1 / fmax(voter->separation, 1);
}

static void add_findings(const TwNorms *norms, const TwDiscriminant *voter, const float *scores,
                         GArray *findings)
{
    for (guint k = 0; k < voter->n_features; k++) {
        guint score = voter->features[k];
        TwScreenFinding finding = {tw_norms_name(norms, score), tw_norms_title(norms, score),
                                   g_strdup_printf(_("z-score of %+.1f"), scores[score]),
                                   voter->weights[k] * (scores[score] - voter->midpoints[k]) * temper(voter)};
        g_array_append_val(findings, finding);
    }
}

double tw_voters_output(const TwVoters *voters, const TwTriageFeatures *features, double age_years,
                        GArray *findings)
{
    float scores[TW_N_SCORES];
    double odds[TW_N_VOTERS];
    tw_norms_scores(&voters->norms, features, age_years, scores);
    for (guint v = 0; v < TW_N_VOTERS; v++)
        odds[v] =
            tw_discriminant_score(&voters->discriminants[v], scores) * temper(&voters->discriminants[v]);
    g_autofree guint *order = tw_sort_order(odds, TW_N_VOTERS);
    guint median = order[TW_N_VOTERS / 2];
    if (findings)
        add_findings(&voters->norms, &voters->discriminants[median], scores, findings);
    return tw_logistic(odds[median]);
}

double tw_triage_threshold(const double *outputs, const gboolean *positive, gsize count)
{
    guint best[N_STEPS] = {N_STEPS / 2}, n_best = 1;
    double most = -1;
    for (guint step = 1; step < N_STEPS; step++) {
        TwConfusion confusion = tw_confusion_at(outputs, positive, count, (double)step / N_STEPS);
        double merit =
            SENSITIVITY_WEIGHT * tw_confusion_sensitivity(confusion) + tw_confusion_specificity(confusion);
        if (merit > most)
            n_best = 0;
        if (merit >= most) {
            best[n_best++] = step;
            most = merit;
        }
    }
    guint middle = best[n_best / 2];
    return (double)middle / N_STEPS;
}

void tw_voters_write(const TwVoters *voters, JsonBuilder *json)
{
    tw_norms_write(&voters->norms, json);
    tw_json_begin_array(json, "voters");
    for (const TwDiscriminant *voter = voters->discriminants; voter < voters->discriminants + TW_N_VOTERS;
         voter++) {
        tw_json_begin_object(json, NULL);
        tw_json_add_number(json, "separation", voter->separation);
        tw_json_begin_array(json, "terms");
        for (guint k = 0; k < voter->n_features; k++) {
            g_autofree char *name = tw_norms_name(&voters->norms, voter->features[k]);
            tw_json_begin_object(json, NULL);
            tw_json_add_string(json, "name", name);
            tw_json_add_int(json, "score", voter->features[k]);
            tw_json_add_number(json, "weight", voter->weights[k]);
            tw_json_add_number(json, "midpoint", voter->midpoints[k]);
            json_builder_end_object(json);
        }
        json_builder_end_array(json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static gboolean read_bounded(JsonObject *object, const char *key, double *value, GError **error)
{
    return tw_json_get_number(object, key, value, error) &&
           (fabs(*value) < GREATEST_NUMBER || tw_refuse(error, _("“%s” is not valid."), key));
}

static gboolean read_voter(JsonObject *object, TwDiscriminant *voter, GError **error)
{
    JsonArray *terms = tw_json_get_array(object, "terms", JSON_TYPE_OBJECT, error);
    if (!terms || !read_bounded(object, "separation", &voter->separation, error))
        return FALSE;
    voter->n_features = json_array_get_length(terms);
    if (voter->n_features > TW_DISCRIMINANT_MAX_FEATURES)
        return tw_refuse(error, _("“%s” is not valid."), "terms");
    for (guint k = 0; k < voter->n_features; k++) {
        JsonObject *term = json_array_get_object_element(terms, k);
        int score;
        if (!tw_json_get_int(term, "score", 0, TW_N_SCORES - 1, &score, error) ||
            !read_bounded(term, "weight", &voter->weights[k], error) ||
            !read_bounded(term, "midpoint", &voter->midpoints[k], error))
            return FALSE;
        voter->features[k] = score;
    }
    return TRUE;
}

TwVoters *tw_voters_read(JsonObject *object, GError **error)
{
    g_autofree TwVoters *voters = g_new0(TwVoters, 1);
    JsonArray *list = tw_json_get_array(object, "voters", JSON_TYPE_OBJECT, error);
    if (!list || !tw_norms_read(&voters->norms, object, error))
        return NULL;
    if (json_array_get_length(list) != TW_N_VOTERS) {
        tw_refuse(error, _("“%s” is not valid."), "voters");
        return NULL;
    }
    for (guint v = 0; v < TW_N_VOTERS; v++) {
        if (!read_voter(json_array_get_object_element(list, v), &voters->discriminants[v], error))
            return NULL;
    }
    return g_steal_pointer(&voters);
}
