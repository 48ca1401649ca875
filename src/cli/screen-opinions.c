#include "cli/screen-opinions.h"

#include "analysis/screening/opinion.h"
#include "cli/batch.h"
#include "formats/csv-writer.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define FINDINGS_PRINTED 5

typedef struct {
    TwScreenModel *model;
    double age_years;
} Question;

TwScreenModel *tw_screen_model_for(const char *path, gboolean for_triage, GError **error)
{
    g_autoptr(TwScreenModel) model = tw_screen_model_load(path, error);
    if (!model || (model->recipe.method == TW_METHOD_TRIAGE) == for_triage)
        return g_steal_pointer(&model);
    tw_refuse(error, _("%s: this model is of the kind “%.40s”, but “%s” is needed."), path,
              for_triage ? "screening" : "triage", for_triage ? "triage" : "screening");
    return NULL;
}

gboolean tw_screen_check_age(double age_years, GError **error)
{
    return !(age_years < 0 || age_years > TW_LABELS_MAX_AGE_YEARS) ||
           tw_bad_usage(error, _("%s needs a number from %d to %d."), "--age", 0, TW_LABELS_MAX_AGE_YEARS);
}

static gpointer analyse(TwRecording *recording, gpointer data, GPtrArray *warnings,
                        const TwProgress *progress, GError **error)
{
    const Question *question = data;
    TwOpinion *opinion = tw_screen_predict(question->model, recording, question->age_years, progress, error);
    if (opinion)
        tw_warn_all(warnings, opinion->warnings);
    return opinion;
}

static void add_json(gconstpointer result, gpointer data, JsonBuilder *json)
{
    const TwOpinion *opinion = result;
    tw_json_add_string(json, "label", opinion->label);
    tw_json_add_number(json, "probability", opinion->probabilities[0]);
    tw_json_begin_array(json, "levels");
    for (guint i = 0; i < opinion->n_levels; i++) {
        const TwScreenLevel *level = &opinion->model->levels[i];
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "label", level->labels[tw_opinion_side(opinion, i)]);
        tw_json_add_string(json, "positive", level->labels[1]);
        tw_json_add_number(json, "probability", opinion->probabilities[i]);
        tw_json_add_number(json, "threshold", level->threshold);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    tw_json_begin_array(json, "findings");
    for (guint i = 0; i < opinion->findings->len; i++) {
        const TwScreenFinding *finding = &g_array_index(opinion->findings, TwScreenFinding, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_string(json, "name", finding->name);
        tw_json_add_number(json, "weight", finding->weight);
        tw_json_add_string(json, "text", finding->detail);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void print(gconstpointer result, gpointer data, gboolean brief)
{
    const TwOpinion *opinion = result;
    g_autofree char *sureness = tw_opinion_sureness(opinion);
    g_print("%s. %s\n", tw_label_title(opinion->label), sureness);
    for (guint i = 0; !brief && i < MIN(opinion->findings->len, FINDINGS_PRINTED); i++) {
        const TwScreenFinding *finding = &g_array_index(opinion->findings, TwScreenFinding, i);
        g_print("  %+5.1f  %s: %s\n", finding->weight, finding->title, finding->detail);
    }
}

static void add_headings(GString *csv)
{
    tw_csv_text(csv, "label");
    tw_csv_text(csv, "probability");
}

static void add_cells(gconstpointer result, gpointer data, GString *csv)
{
    const TwOpinion *opinion = result;
    tw_csv_text(csv, opinion ? opinion->label : "");
    tw_csv_number(csv, opinion ? opinion->probabilities[0] : NAN);
}

gboolean tw_screen_run_opinions(TwCall *call, TwScreenModel *model, double age_years, const char *csv_path,
                                GError **error)
{
    g_autofree char *description = tw_screen_model_describe(model);
    if (call->json) {
        tw_json_add_string(call->json, "method", tw_method_name(model->recipe.method));
        tw_json_add_string(call->json, "positive", model->levels[0].labels[1]);
        tw_json_add_string(call->json, "trained_on", description);
        tw_json_add_string(call->json, "notice", tw_screen_disclaimer());
    }
    TwBatch batch = {analyse,
                     (GDestroyNotify)tw_opinion_free,
                     add_json,
                     print,
                     add_headings,
                     add_cells,
                     csv_path,
                     &(Question){model, age_years},
                     .always_listed = TRUE,
                     .null_keys = (const char *[]){"label", "probability", NULL}};
    gboolean succeeded = tw_batch_run(&batch, call, error);
    if (!call->json && (succeeded || tw_batch_is_many(call)))
        g_print("\n%s\n%s\n", description, tw_screen_disclaimer());
    return succeeded;
}
