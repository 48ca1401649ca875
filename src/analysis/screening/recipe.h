/* A classifier's method and its settings. */
#pragma once

#include "formats/json.h"

#define TW_SCREEN_MIN_SPAN_S 5
#define TW_SCREEN_MAX_SPAN_S 60
#define TW_SCREEN_DEFAULT_SEED 1

typedef enum { TW_METHOD_BEST, TW_METHOD_FOREST, TW_METHOD_KNN, TW_METHOD_TRIAGE, TW_N_METHODS } TwMethodId;

typedef struct {
    TwMethodId method;
    int seed;
    char channel[64]; /* forest and knn: the derivation; triage: the midline electrode, or "" for any */

    int span_s; /* 0 for the paper's 60 s, or as much as the recordings have */
    int dimensions, neighbours, trees;

    double penalty; /* best: 0 chooses it by validation within the training set */

    int n_classical, n_new; /* triage: features of each kind in a discriminant */
    gboolean uses_ages;     /* set by training */
} TwRecipe;

/* The paper's settings. */
TwRecipe tw_recipe_default(TwMethodId method);

/* Refuses a setting outside its range, by name. */
gboolean tw_recipe_check(const TwRecipe *recipe, GError **error);

/* The settings that the method uses, as members of the open object. */
void tw_recipe_write(const TwRecipe *recipe, JsonBuilder *json);
gboolean tw_recipe_read(JsonObject *object, TwRecipe *recipe, GError **error);

const char *tw_method_name(TwMethodId method);  /* "forest": a key */
const char *tw_method_title(TwMethodId method); /* translated */
gboolean tw_method_from_name(const char *name, TwMethodId *method);
