#include "cli/screen-training.h"

#include "formats/file.h"
#include "render/screening/figures.h"

#include <errno.h>
#include <glib/gi18n.h>

gboolean tw_screen_check_outputs(const TwScreenOutputs *outputs, GError **error)
{
    const char *path = outputs->out_path;
    if (!path)
        return tw_bad_usage(error, _("%s is required."), "--out");
    if (tw_file_has_extension(path, ".csv")) /* such as the labels of a folder */
        return tw_bad_usage(error, _("%s needs a name for the model, not that of a table or a recording."),
                            "--out");
    if (outputs->plots_folder && g_mkdir_with_parents(outputs->plots_folder, 0777) != 0)
        return tw_file_fail(outputs->plots_folder, errno, error);
    return TRUE;
}

static gboolean save_plot(TwChart *new_chart, const char *folder, const char *name, guint level,
                          GError **error)
{
    g_autoptr(TwChart) chart = new_chart;
    g_autofree char *path = level ? g_strdup_printf("%s/%s-%u.pdf", folder, name, level + 1)
                                  : g_strdup_printf("%s/%s.pdf", folder, name);
    return tw_chart_save(chart, path, error);
}

static gboolean save_plots(const TwScreenTraining *training, const char *folder, GError **error)
{
    for (guint level = 0; level < training->model->n_levels; level++) {
        if (!save_plot(tw_screen_roc_chart(training, level), folder, "roc", level, error) ||
            !save_plot(tw_screen_confusion_chart(training, level), folder, "confusion", level, error))
            return FALSE;
    }
    for (guint i = 0; i < training->tuning->len; i++) {
        const TwTuningCurve *curve = training->tuning->pdata[i];
        if (!save_plot(tw_screen_tuning_chart(curve), folder, curve->name, 0, error))
            return FALSE;
    }
    return TRUE;
}

static void add_validation(JsonBuilder *json, const char *key, const TwScreenValidation *validation)
{
    TwConfusion confusion = validation->confusion;
    guint counts[2][2] = {{confusion.true_negatives, confusion.false_positives},
                          {confusion.false_negatives, confusion.true_positives}};
    tw_json_begin_object(json, key);
    tw_json_add_number(json, "error", tw_confusion_error(confusion));
    tw_json_add_number(json, "sensitivity", tw_confusion_sensitivity(confusion));
    tw_json_add_number(json, "specificity", tw_confusion_specificity(confusion));
    tw_json_add_number(json, "roc_auc", validation->roc_auc);
    tw_json_begin_array(json, "confusion");
    for (guint truth = 0; truth < 2; truth++) {
        tw_json_begin_array(json, NULL);
        tw_json_add_int(json, NULL, counts[truth][0]);
        tw_json_add_int(json, NULL, counts[truth][1]);
        json_builder_end_array(json);
    }
    json_builder_end_array(json);
    tw_json_add_int(json, "recordings", validation->count);
    tw_json_add_int(json, "folds", validation->n_folds);
    g_autoptr(GArray) curve =
        tw_roc_curve(validation->probabilities, validation->positive, validation->count);
    tw_json_begin_array(json, "roc");
    for (guint i = 0; i < curve->len; i++) {
        TwCurvePoint point = g_array_index(curve, TwCurvePoint, i);
        tw_json_add_numbers(json, NULL, (double[]){point.x, point.y}, 2);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
}

static void add_level(JsonBuilder *json, const TwScreenTraining *training, guint index)
{
    const TwScreenLevel *level = &training->model->levels[index];
    tw_json_add_string(json, "negative", level->labels[0]);
    tw_json_add_string(json, "positive", level->labels[1]);
    tw_json_add_number(json, "threshold", level->threshold);
    add_validation(json, "validation", training->validations[index]);
    if (training->classical[index])
        add_validation(json, "classical_validation", training->classical[index]);
}

static void add_tuning(JsonBuilder *json, const GPtrArray *curves)
{
    tw_json_begin_object(json, "tuning");
    for (guint c = 0; c < curves->len; c++) {
        const TwTuningCurve *curve = curves->pdata[c];
        tw_json_begin_array(json, curve->name);
        for (guint i = 0; i < curve->count; i++) {
            tw_json_begin_object(json, NULL);
            if (curve->channels[i])
                tw_json_add_string(json, "value", curve->channels[i]);
            else
                tw_json_add_number(json, "value", curve->values[i]);
            tw_json_add_number(json, "error", curve->errors[i]);
            json_builder_end_object(json);
        }
        json_builder_end_array(json);
    }
    json_builder_end_object(json);
}

static void add_training(JsonBuilder *json, const TwScreenTraining *training)
{
    tw_recipe_write(&training->model->recipe, json);
    add_level(json, training, 0);
    if (training->model->recipe.method == TW_METHOD_TRIAGE) {
        tw_json_begin_array(json, "levels");
        for (guint level = 0; level < training->model->n_levels; level++) {
            tw_json_begin_object(json, NULL);
            add_level(json, training, level);
            json_builder_end_object(json);
        }
        json_builder_end_array(json);
    }
    if (training->tuning->len)
        add_tuning(json, training->tuning);
    tw_json_add_strings(json, "refused", training->refused);
}

static void print_training(const TwScreenTraining *training)
{
    g_autoptr(TwSheet) sheet = tw_screen_summary_sheet(training);
    g_autofree char *table = tw_sheet_to_text(sheet);
    g_print("%s\n\n%s\n", tw_method_title(training->model->recipe.method), table);
    for (guint c = 0; c < training->tuning->len; c++) {
        const TwTuningCurve *curve = training->tuning->pdata[c];
        g_print("%s, %s:", curve->title, _("Error (%)"));
        for (guint i = 0; i < curve->count; i++) {
            g_autofree char *value =
                curve->channels[i] ? g_strdup(curve->channels[i]) : g_strdup_printf("%g", curve->values[i]);
            g_print("  %s → %.0f", value, 100 * curve->errors[i]);
        }
        g_print("\n");
    }
    g_print("%s\n", tw_screen_disclaimer());
}

gboolean tw_screen_finish(TwCall *call, const TwScreenTraining *training, const TwScreenOutputs *outputs,
                          GError **error)
{
    if (!tw_screen_model_save(training->model, outputs->out_path, error))
        return FALSE;
    if (call->json)
        add_training(call->json, training);
    else
        print_training(training);
    return !outputs->plots_folder || save_plots(training, outputs->plots_folder, error);
}

gboolean tw_screen_run_training(TwCall *call, const TwScreenRequest *request, const TwScreenOutputs *outputs,
                                GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!tw_recipe_check(&request->recipe, &cause))
        return tw_bad_usage(error, "%s", cause->message);
    if (!tw_screen_check_outputs(outputs, error))
        return FALSE;
    g_autoptr(TwLabels) labels = tw_labels_load(call->arguments[0], call->warnings, error);
    g_autoptr(TwScreenTraining) training =
        labels ? tw_screen_train(labels, request, call->warnings, call->progress, error) : NULL;
    return training && tw_screen_finish(call, training, outputs, error);
}
