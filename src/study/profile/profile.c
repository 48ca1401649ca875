#include "study/profile/profile.h"

#include "study/profile/advice.h"

#include <glib/gi18n.h>

static void fit_terms(const TwSample *sample, TwProfile *profile)
{
    guint width = tw_scale_info(sample->scale)->n_terms, count = sample->firsts->len;
    g_autofree double *terms = g_new(double, (gsize)count *width + 1);
    g_autofree double *scores = g_new(double, count + 1);
    g_autofree double *expected = g_new(double, count + 1);
    for (guint i = 0; i < count; i++) {
        const TwObservation *observation = tw_sample_at(sample, i);
        memcpy(terms + (gsize)i * width, observation->terms, width * sizeof(double));
        scores[i] = observation->score;
        expected[i] = observation->standard.expected;
        profile->n_from_panel += observation->standard.source == TW_STANDARD_PANEL;
    }
    TwSampleFit own = tw_sample_fit(sample, terms, width, TW_EVERY_COLUMN, scores, NULL, TW_ERRORS_CLASSIC);
    TwSampleFit standard =
        tw_sample_fit(sample, terms, width, TW_EVERY_COLUMN, expected, NULL, TW_ERRORS_CLASSIC);
    memcpy(profile->coefficients, own.estimates, sizeof own.estimates);
    memcpy(profile->standard, standard.estimates, sizeof standard.estimates);
    for (guint term = 0; term < width; term++)
        profile->fitted = profile->fitted || isfinite(profile->coefficients[1 + term].value);
}

static void compare_scores(const TwSample *sample, TwProfileBy by, TwConcord *concord)
{
    const TwScaleInfo *info = tw_scale_info(sample->scale);
    guint count = concord->count = sample->firsts->len;
    g_autofree guint *theirs = g_new(guint, count);
    g_autofree guint *own = g_new(guint, count);
    g_autofree double *misses = g_new(double, count);
    for (guint i = 0; i < count; i++) {
        const TwObservation *observation = tw_sample_at(sample, i);
        theirs[i] = tw_scale_round(sample->scale, observation->standard.score) - 1;
        own[i] = tw_scale_round(sample->scale, observation->score) - 1;
        misses[i] = observation->score - observation->standard.score;
        concord->confusion[theirs[i] * info->n_points + own[i]]++;
    }
    concord->ac2_linear = tw_agreement_of_two(theirs, own, count, info->n_points, TW_AC2_LINEAR);
    concord->stuart_maxwell = tw_stuart_maxwell(concord->confusion, info->n_points);

    g_autofree double *means =
        by == TW_BY_RECORD && sample->n_rows ? tw_sample_average(sample, misses, 1) : NULL;
    const double *errors = means ? means : misses;
    guint n_errors = means ? sample->n_rows : count;
    double squares = 0;
    for (guint i = 0; i < n_errors; i++)
        squares += errors[i] * errors[i];
    concord->bias = tw_estimate_mean(errors, n_errors);
    concord->rmse = n_errors ? sqrt(squares / n_errors) : NAN;
}

static void compare_repeats(TwScale scale, const TwObservation *observations, guint count, TwProfile *profile)
{
    g_autoptr(GHashTable) last = g_hash_table_new(g_int64_hash, g_int64_equal);
    g_autofree guint *before = g_new(guint, count);
    g_autofree guint *after = g_new(guint, count);
    for (guint i = 0; i < count; i++) {
        guint point = tw_scale_round(scale, observations[i].score);
        guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(last, &observations[i].item));
        if (earlier) {
            before[profile->n_repeats] = earlier - 1;
            after[profile->n_repeats++] = point - 1;
        }
        g_hash_table_insert(last, (gpointer)&observations[i].item, GUINT_TO_POINTER(point));
    }
    profile->self_ac2_linear =
        tw_agreement_of_two(before, after, profile->n_repeats, tw_scale_info(scale)->n_points, TW_AC2_LINEAR);
}

void tw_profile_compute(TwScale scale, const TwObservation *observations, guint count, TwProfileBy by,
                        TwProfile *profile)
{
    g_auto(TwSample) sample = tw_sample_new(scale, observations, count, by);
    *profile = (TwProfile){.scale = scale, .by = by, .n_items = sample.n_rows};
    fit_terms(&sample, profile);
    tw_advise(&sample, profile);
    compare_scores(&sample, by, &profile->concord);
    compare_repeats(scale, observations, count, profile);
}

const char *tw_advice_cue_id(TwScale scale, const TwAdvice *advice)
{
    return advice->cue == TW_CUE_BIAS ? "bias" : tw_scale_info(scale)->cues[advice->cue].id;
}

char *tw_profile_shortfall(const TwProfile *profile)
{
    guint needed = profile->cases_needed;
    if (needed == 0)
        return NULL;
    if (profile->n_items == 0 && profile->concord.count > 0)
        return g_strdup(_("These cases have no signals, so no cue can be judged."));
    if (profile->too_alike)
        return g_strdup_printf(
            ngettext("The cases are too alike to judge every cue. Score about %u more of another kind.",
                     "The cases are too alike to judge every cue. Score about %u more of other kinds.",
                     needed),
            needed);
    if (profile->by == TW_BY_RECORD)
        return g_strdup_printf(ngettext("About %u more record is needed to judge every cue.",
                                        "About %u more records are needed to judge every cue.", needed),
                               needed);
    if (profile->n_items < TW_USUAL_CASES)
        return g_strdup_printf(ngettext("At least %u more case is needed to judge every cue.",
                                        "At least %u more cases are needed to judge every cue.", needed),
                               needed);
    return g_strdup_printf(ngettext("About %u more case is needed to judge every cue.",
                                    "About %u more cases are needed to judge every cue.", needed),
                           needed);
}

char *tw_profile_describe_standard(const TwProfile *profile)
{
    g_autofree char *engine =
        tw_standard_describe(profile->scale, &(TwStandard){.source = TW_STANDARD_ENGINE});
    if (profile->n_from_panel == 0)
        return g_strdup_printf(_("Standard: %s."), engine);
    if (profile->n_from_panel == profile->concord.count)
        return g_strdup(_("Standard: the mean of the panel, without the rater’s own scores."));
    return g_strdup_printf(_("Standard: the panel for %u of %u cases, and otherwise %s."),
                           profile->n_from_panel, profile->concord.count, engine);
}
