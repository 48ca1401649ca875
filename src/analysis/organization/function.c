#include "analysis/organization/function.h"

#include "formats/model-file.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define MODEL_KIND "organization"
#define MODEL_VERSION 1

/* The vertex of the fitted parabola: past it, more alpha would lower the score. */
#define ALPHA_POWER_CAP_UV2 126.0

enum { DELTA_SHARE = 1, ALPHA_POWER = 8, ALPHA_SHARE = 9, ALPHA_SPREAD = 11 };

const TwOrganizationFunction *tw_organization_published(void)
{
    static const TwOrganizationFunction published = {
        .intercept = 2.55,
        .n_terms = TW_N_PUBLISHED_TERMS,
        .terms =
            {
                [TW_TERM_DELTA_SHARE] = {DELTA_SHARE, 1, -0.23, 0.24, 0.10, 0, 1},
                [TW_TERM_ALPHA_SHARE] = {ALPHA_SHARE, 1, 0.16, 0.42, 0.19, 0, 1},
                [TW_TERM_ALPHA_POWER] = {ALPHA_POWER, 1, 0.47, 34.87, 35.90, 0, ALPHA_POWER_CAP_UV2},
                [TW_TERM_ALPHA_POWER_SQUARED] = {ALPHA_POWER, 2, -0.30, 2466, 5770, 0, ALPHA_POWER_CAP_UV2},
                [TW_TERM_ALPHA_SPREAD] = {ALPHA_SPREAD, 1, -0.16, 1.05, 0.25, 0, 5},
            },
    };
    return &published;
}

TwOrganizationScore tw_organization_score(const TwOrganizationFunction *function,
                                          const TwBandParameters bands[TW_N_BANDS])
{
    if (!function)
        function = tw_organization_published();
    TwOrganizationScore score = {.unbounded = function->intercept};
    for (guint i = 0; i < function->n_terms; i++) {
        const TwOrganizationTerm *term = &function->terms[i];
        /* CLAMP lets a NAN through, as it must here. */
        double value = tw_parameter_value(bands, term->parameter);
        value = CLAMP(value, term->low, term->high);
        score.standardised[i] = (pow(value, term->order) - term->mean) / term->sd;
        score.contributions[i] = term->coefficient * score.standardised[i];
        score.unbounded += score.contributions[i];
    }
    score.score = CLAMP(score.unbounded, TW_ORGANIZATION_LOWEST, TW_ORGANIZATION_HIGHEST);
    return score;
}

const char *tw_organization_term_name(const TwOrganizationTerm *term)
{
    static const char *const endings[TW_ORGANIZATION_MAX_ORDER] = {"", "_squared", "_cubed"};
    g_autofree char *name = g_strconcat(tw_parameter_name(term->parameter), endings[term->order - 1], NULL);
    return g_intern_string(name);
}

const char *tw_organization_grade_title(int score)
{
    static const char *const titles[] = {N_("Markedly abnormal"), N_("Moderately abnormal"),
                                         N_("Slightly abnormal"), N_("Normal")};
    return _(titles[CLAMP(score, 1, 4) - 1]);
}

void tw_organization_function_write(const TwOrganizationFunction *function, JsonBuilder *json)
{
    tw_json_add_number(json, "intercept", function->intercept);
    tw_json_begin_array(json, "terms");
    for (guint i = 0; i < function->n_terms; i++) {
        const TwOrganizationTerm *term = &function->terms[i];
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "parameter", tw_parameter_name(term->parameter));
        tw_json_add_int(json, "order", term->order);
        tw_json_add_number(json, "coefficient", term->coefficient);
        tw_json_add_number(json, "mean", term->mean);
        tw_json_add_number(json, "sd", term->sd);
        tw_json_add_number(json, "low", term->low);
        tw_json_add_number(json, "high", term->high);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static gboolean read_term(JsonObject *object, TwOrganizationTerm *term, GError **error)
{
    const char *name = tw_json_get_string(object, "parameter", error);
    int order = 0;
    if (!name || !tw_json_get_int(object, "order", 1, TW_ORGANIZATION_MAX_ORDER, &order, error) ||
        !tw_json_get_number(object, "coefficient", &term->coefficient, error) ||
        !tw_json_get_number(object, "mean", &term->mean, error) ||
        !tw_json_get_number(object, "sd", &term->sd, error) ||
        !tw_json_get_number(object, "low", &term->low, error) ||
        !tw_json_get_number(object, "high", &term->high, error))
        return FALSE;
    if (term->sd <= 0 || term->low > term->high)
        return tw_refuse(
            error, _("The term “%s” needs an “sd” above 0, and a “low” that is not above its “high”."), name);

    term->order = order;
    for (term->parameter = 0; term->parameter < TW_N_PARAMETERS; term->parameter++)
        if (g_str_equal(name, tw_parameter_name(term->parameter)))
            return TRUE;
    return tw_refuse(error, _("“%s” is not one of the 16 band parameters."), name);
}

gboolean tw_organization_function_read(JsonObject *object, TwOrganizationFunction *function, GError **error)
{
    TwOrganizationFunction read = {0};
    JsonArray *terms = tw_json_get_array(object, "terms", JSON_TYPE_OBJECT, error);
    if (!terms || !tw_json_get_number(object, "intercept", &read.intercept, error))
        return FALSE;
    read.n_terms = json_array_get_length(terms);
    if (read.n_terms < 1 || read.n_terms > TW_ORGANIZATION_MAX_TERMS)
        return tw_refuse(error, _("An organization function has from 1 to %d terms."),
                         TW_ORGANIZATION_MAX_TERMS);
    for (guint i = 0; i < read.n_terms; i++)
        if (!read_term(json_array_get_object_element(terms, i), &read.terms[i], error))
            return FALSE;
    *function = read;
    return TRUE;
}

GBytes *tw_organization_function_to_bytes(const TwOrganizationFunction *function)
{
    g_autoptr(JsonBuilder) json = tw_model_file_begin(MODEL_KIND, MODEL_VERSION);
    tw_organization_function_write(function, json);
    return tw_model_file_finish(json);
}

gboolean tw_organization_function_parse(GBytes *bytes, const char *name, TwOrganizationFunction *function,
                                        GError **error)
{
    g_autoptr(JsonObject) object = tw_model_file_parse(bytes, name, MODEL_KIND, MODEL_VERSION, error);
    if (!object)
        return FALSE;
    if (tw_organization_function_read(object, function, error))
        return TRUE;
    g_prefix_error(error, "%s: ", name);
    return FALSE;
}
