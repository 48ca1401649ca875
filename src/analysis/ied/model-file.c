#include "formats/model-file.h"

#include "analysis/ied/predictor.h"
#include "formats/file.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

#define KIND "ied"
#define VERSION 1

static void add_predictor(JsonBuilder *json, const char *key, const TwIedPredictor *predictor)
{
    if (!predictor->svr)
        return;
    tw_json_begin_object(json, key);
    tw_json_begin_array(json, "features");
    for (guint i = 0; i < predictor->features->len; i++)
        tw_json_add_string(json, NULL, tw_ied_feature_name(g_array_index(predictor->features, guint, i)));
    json_builder_end_array(json);
    tw_svr_to_json(predictor->svr, json);
    json_builder_end_object(json);
}

GBytes *tw_ied_model_to_bytes(const TwIedModel *model)
{
    g_autoptr(JsonBuilder) json = tw_model_file_begin(KIND, VERSION);
    tw_json_add_string(json, "source", model->source);
    tw_json_add_int(json, "events", model->n_events);
    tw_json_add_int(json, "raters", model->n_raters);
    tw_json_add_int(json, "recordings", model->n_recordings);
    tw_json_add_string(json, "normalization", tw_ied_normalization_id(model->preparation.normalization));
    tw_json_add_int(json, "smoothed", model->preparation.smoothed);
    add_predictor(json, "score", &model->score);
    add_predictor(json, "disagreement", &model->disagreement);
    return tw_model_file_finish(json);
}

static gboolean read_predictor(JsonObject *root, const char *key, TwIedPredictor *predictor, GError **error)
{
    JsonObject *object = tw_json_get_object(root, key, error);
    JsonArray *names = object ? tw_json_get_array(object, "features", G_TYPE_STRING, error) : NULL;
    if (!names)
        return FALSE;
    guint count = json_array_get_length(names);
    if (count == 0 || count > TW_IED_MOST_INPUTS)
        return tw_refuse(error, _("A model needs 1 to %d features"), TW_IED_MOST_INPUTS);
    predictor->features = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < count; i++) {
        int feature = tw_ied_feature_find(json_array_get_string_element(names, i));
        if (feature < 0)
            return tw_refuse(error, _("The feature “%s” is unknown"),
                             json_array_get_string_element(names, i));
        g_array_append_val(predictor->features, feature);
    }
    predictor->svr = tw_svr_from_json(object, count, error);
    return predictor->svr != NULL;
}

static gboolean read_model(JsonObject *root, TwIedModel *model, GError **error)
{
    int n_events, n_raters, n_recordings;
    const char *normalization = tw_json_get_string(root, "normalization", error);
    if (!normalization || !tw_json_get_int(root, "smoothed", 0, 1, &model->preparation.smoothed, error) ||
        !tw_json_get_int(root, "events", 0, G_MAXINT, &n_events, error) ||
        !tw_json_get_int(root, "raters", 0, G_MAXINT, &n_raters, error) ||
        !tw_json_get_int(root, "recordings", 0, G_MAXINT, &n_recordings, error))
        return FALSE;
    if (!tw_ied_normalization_from_id(normalization, &model->preparation.normalization))
        return tw_refuse(error, _("The normalisation “%s” is not one of none, local, global and rms"),
                         normalization);
    model->n_events = n_events;
    model->n_raters = n_raters;
    model->n_recordings = n_recordings;
    model->source = g_strdup(tw_json_get_string(root, "source", NULL));
    return read_predictor(root, "score", &model->score, error) &&
           (!json_object_has_member(root, "disagreement") ||
            read_predictor(root, "disagreement", &model->disagreement, error));
}

TwIedModel *tw_ied_model_parse(GBytes *bytes, const char *name, GError **error)
{
    g_autoptr(JsonObject) root = tw_model_file_parse(bytes, name, KIND, VERSION, error);
    if (!root)
        return NULL;
    g_autoptr(TwIedModel) model = tw_ied_model_new();
    if (!read_model(root, model, error)) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    return g_steal_pointer(&model);
}

TwIedModel *tw_ied_model_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = tw_file_read(path, TW_JSON_MAX_BYTES, error);
    return bytes ? tw_ied_model_parse(bytes, path, error) : NULL;
}
