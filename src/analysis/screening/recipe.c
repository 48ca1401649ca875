#include "analysis/screening/recipe.h"

#include "runtime/warnings.h"
#include "stats/forest.h"

#include <glib/gi18n.h>

#define BIT(method) (1u << (method))
#define CEPSTRAL (BIT(TW_METHOD_FOREST) | BIT(TW_METHOD_KNN))

static const struct {
    const char *name, *title;
} methods[TW_N_METHODS] = {
    {"best", N_("Clinical features")},
    {"forest", N_("Cepstral random forest")},
    {"knn", N_("Cepstral nearest neighbours")},
    {"triage", N_("Frontal triage")},
};

static const struct {
    const char *name;
    gsize offset;
    int min, max;
    guint methods;
} settings[] = {
    {"seed", offsetof(TwRecipe, seed), 0, G_MAXINT, ~0u},
    {"duration_s", offsetof(TwRecipe, span_s), TW_SCREEN_MIN_SPAN_S, TW_SCREEN_MAX_SPAN_S, CEPSTRAL},
    {"dimensions", offsetof(TwRecipe, dimensions), 1, 200, CEPSTRAL},
    {"neighbours", offsetof(TwRecipe, neighbours), 1, 1000, BIT(TW_METHOD_KNN)},
    {"trees", offsetof(TwRecipe, trees), 1, TW_FOREST_MAX_TREES, BIT(TW_METHOD_FOREST)},
    {"classical_features", offsetof(TwRecipe, n_classical), 1, 25, BIT(TW_METHOD_TRIAGE)},
    {"new_features", offsetof(TwRecipe, n_new), 0, 15, BIT(TW_METHOD_TRIAGE)},
    {"uses_ages", offsetof(TwRecipe, uses_ages), 0, 1, BIT(TW_METHOD_TRIAGE)},
};

TwRecipe tw_recipe_default(TwMethodId method)
{
    TwRecipe recipe = {method,      TW_SCREEN_DEFAULT_SEED, .dimensions = 86, .neighbours = 20,
                       .trees = 50, .n_classical = 10,      .n_new = 5};
    if (BIT(method) & CEPSTRAL)
        g_strlcpy(recipe.channel, "T5-O1", sizeof recipe.channel);
    return recipe;
}

gboolean tw_recipe_check(const TwRecipe *recipe, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
        int value = G_STRUCT_MEMBER(int, recipe, settings[i].offset);
        gboolean automatic = value == 0 && settings[i].offset == offsetof(TwRecipe, span_s);
        if (!automatic && (value < settings[i].min || value > settings[i].max))
            return tw_refuse(error, _("“%s” must be a whole number from %d to %d."), settings[i].name,
                             settings[i].min, settings[i].max);
    }
    return TRUE;
}

void tw_recipe_write(const TwRecipe *recipe, JsonBuilder *json)
{
    tw_json_add_string(json, "method", tw_method_name(recipe->method));
    if (recipe->method != TW_METHOD_BEST)
        tw_json_add_string(json, "channel", recipe->channel);
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
        if (settings[i].methods & BIT(recipe->method))
            tw_json_add_int(json, settings[i].name, G_STRUCT_MEMBER(int, recipe, settings[i].offset));
    }
}

gboolean tw_recipe_read(JsonObject *object, TwRecipe *recipe, GError **error)
{
    const char *name = tw_json_get_string(object, "method", error);
    TwMethodId method;
    if (!name)
        return FALSE;
    if (!tw_method_from_name(name, &method))
        return tw_refuse(error, _("“%s” is not valid."), "method");
    *recipe = tw_recipe_default(method);
    const char *channel = method == TW_METHOD_BEST ? "" : tw_json_get_string(object, "channel", error);
    if (!channel)
        return FALSE;
    if (g_strlcpy(recipe->channel, channel, sizeof recipe->channel) >= sizeof recipe->channel)
        return tw_refuse(error, _("“%s” is not valid."), "channel");
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
        if ((settings[i].methods & BIT(method)) &&
            !tw_json_get_int(object, settings[i].name, settings[i].min, settings[i].max,
                             &G_STRUCT_MEMBER(int, recipe, settings[i].offset), error))
            return FALSE;
    }
    return TRUE;
}

const char *tw_method_name(TwMethodId method)
{
    return methods[method].name;
}

const char *tw_method_title(TwMethodId method)
{
    return _(methods[method].title);
}

gboolean tw_method_from_name(const char *name, TwMethodId *method)
{
    for (*method = 0; *method < TW_N_METHODS; ++*method) {
        if (g_ascii_strcasecmp(name, methods[*method].name) == 0)
            return TRUE;
    }
    return FALSE;
}
