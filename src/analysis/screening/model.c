#include "analysis/screening/model.h"

#include "formats/file.h"
#include "formats/model-file.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define KIND "screening"
#define VERSION 1
#define BUILTIN_RESOURCE "models/screening.json"

static const char *const label_keys[] = {"negative", "positive"};
static const char *const count_keys[] = {"negative_recordings", "positive_recordings"};

TwScreenModel *tw_screen_model_new(const TwRecipe *recipe, const char *trained_on)
{
    TwScreenModel *model = g_atomic_rc_box_new0(TwScreenModel);
    model->recipe = *recipe;
    model->trained_on = g_strdup(trained_on);
    return model;
}

TwScreenModel *tw_screen_model_ref(TwScreenModel *model)
{
    return g_atomic_rc_box_acquire(model);
}

static void clear_model(gpointer data)
{
    TwScreenModel *model = data;
    for (guint i = 0; i < TW_MAX_LEVELS; i++) {
        g_free(model->levels[i].labels[0]);
        g_free(model->levels[i].labels[1]);
        if (model->levels[i].fitted)
            tw_method(model->recipe.method)->free(model->levels[i].fitted);
    }
    g_free(model->trained_on);
}

void tw_screen_model_unref(TwScreenModel *model)
{
    g_atomic_rc_box_release_full(model, clear_model);
}

gboolean tw_screen_model_save(const TwScreenModel *model, const char *path, GError **error)
{
    g_autoptr(JsonBuilder) json = tw_model_file_begin(KIND, VERSION);
    tw_recipe_write(&model->recipe, json);
    tw_json_add_string(json, "trained_on", model->trained_on);
    tw_json_begin_array(json, "levels");
    for (const TwScreenLevel *level = model->levels; level < model->levels + model->n_levels; level++) {
        tw_json_begin_object(json, NULL);
        for (guint side = 0; side < 2; side++) {
            tw_json_add_string(json, label_keys[side], level->labels[side]);
            tw_json_add_int(json, count_keys[side], level->n_recordings[side]);
        }
        tw_json_add_number(json, "threshold", level->threshold);
        tw_json_add_number(json, "error", level->error);
        tw_json_add_number(json, "roc_auc", level->roc_auc);
        tw_method(model->recipe.method)->write(level->fitted, json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    g_autoptr(GBytes) bytes = tw_model_file_finish(json);
    return tw_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

static gboolean read_share(JsonObject *object, const char *key, double *share, GError **error)
{
    return tw_json_get_number(object, key, share, error) &&
           ((*share >= 0 && *share <= 1) || tw_refuse(error, _("“%s” is not valid."), key));
}

static gboolean read_level(JsonObject *object, const TwRecipe *recipe, TwScreenLevel *level, GError **error)
{
    for (guint side = 0; side < 2; side++) {
        int count;
        level->labels[side] = g_strdup(tw_json_get_string(object, label_keys[side], error));
        if (!level->labels[side] || !tw_json_get_int(object, count_keys[side], 1, G_MAXINT, &count, error))
            return FALSE;
        level->n_recordings[side] = count;
    }
    if (!read_share(object, "threshold", &level->threshold, error) ||
        !read_share(object, "error", &level->error, error) ||
        !read_share(object, "roc_auc", &level->roc_auc, error))
        return FALSE;
    level->fitted = tw_method(recipe->method)->read(object, recipe, error);
    return level->fitted != NULL;
}

static TwScreenModel *read_model(JsonObject *object, GError **error)
{
    TwRecipe recipe;
    if (!tw_recipe_read(object, &recipe, error))
        return NULL;
    const char *trained_on = tw_json_get_string(object, "trained_on", error);
    JsonArray *levels = trained_on ? tw_json_get_array(object, "levels", JSON_TYPE_OBJECT, error) : NULL;
    if (!levels)
        return NULL;
    g_autoptr(TwScreenModel) model = tw_screen_model_new(&recipe, trained_on);
    model->n_levels = json_array_get_length(levels);
    if (model->n_levels == 0 || model->n_levels > (recipe.method == TW_METHOD_TRIAGE ? TW_MAX_LEVELS : 1)) {
        tw_refuse(error, _("“%s” is not valid."), "levels");
        return NULL;
    }
    for (guint i = 0; i < model->n_levels; i++) {
        if (!read_level(json_array_get_object_element(levels, i), &recipe, &model->levels[i], error))
            return NULL;
    }
    return g_steal_pointer(&model);
}

TwScreenModel *tw_screen_model_parse(GBytes *bytes, const char *name, GError **error)
{
    g_autoptr(JsonObject) object = tw_model_file_parse(bytes, name, KIND, VERSION, error);
    if (!object)
        return NULL;
    TwScreenModel *model = read_model(object, error);
    if (!model)
        g_prefix_error(error, "%s: ", name);
    return model;
}

TwScreenModel *tw_screen_model_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes =
        path ? tw_file_read(path, TW_JSON_MAX_BYTES, error) : tw_resource_load(BUILTIN_RESOURCE, error);
    TwScreenModel *model = bytes ? tw_screen_model_parse(bytes, path ? path : BUILTIN_RESOURCE, error) : NULL;
    if (model)
        model->builtin = path == NULL;
    return model;
}

char *tw_screen_model_describe(const TwScreenModel *model)
{
    if (model->builtin)
        return g_strdup(_(
            "Trained on simulated people, and on healthy students (Zyma et al. 2019) and intensive-care patients (VE-CAM-S, MGH 2021). It judges the background of awake adults with their eyes closed: sleep looks abnormal to it, and it misses occasional spikes. It has not been validated in a clinic."));
    const TwScreenLevel *top = &model->levels[0];
    return g_strdup_printf(
        _("Trained on %s: %u recordings labelled “%s” and %u labelled “%s”. In cross-validation by subject it was wrong on %.0f%%, with an ROC area of %.2f."),
        model->trained_on, top->n_recordings[0], top->labels[0], top->n_recordings[1], top->labels[1],
        100 * top->error, top->roc_auc);
}

const char *tw_screen_disclaimer(void)
{
    return _("An aid for teaching and research, not a diagnosis.");
}
