/* A trained screening or triage model, and its file. It never changes, and any thread may use it. */
#pragma once

#include "analysis/screening/method.h"

typedef struct {
    char *labels[2]; /* negative, positive */
    guint n_recordings[2];
    double threshold;
    double error, roc_auc; /* cross-validated */
    gpointer fitted;       /* the method's own */
} TwScreenLevel;

typedef struct {
    TwRecipe recipe;
    char *trained_on; /* the labels' source, or a sentence with credits */
    gboolean builtin;
    guint n_levels;
    TwScreenLevel levels[TW_MAX_LEVELS];
} TwScreenModel;

TwScreenModel *tw_screen_model_new(const TwRecipe *recipe, const char *trained_on);
TwScreenModel *tw_screen_model_ref(TwScreenModel *model);
void tw_screen_model_unref(TwScreenModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwScreenModel, tw_screen_model_unref)

/* A NULL `path` gives the built-in model. */
TwScreenModel *tw_screen_model_load(const char *path, GError **error);
TwScreenModel *tw_screen_model_parse(GBytes *bytes, const char *name, GError **error);
gboolean tw_screen_model_save(const TwScreenModel *model, const char *path, GError **error);

/* What it was trained on and how it validated, in translated sentences. */
char *tw_screen_model_describe(const TwScreenModel *model);

/* The sentence that goes with every verdict. */
const char *tw_screen_disclaimer(void);
