#include "analysis/report/report-json.h"

#include "analysis/report/text.h"
#include "analysis/segments/epoch.h"
#include "runtime/warnings.h"

#include <math.h>

#define MAX_VALUE 1e6

static const char *const side_names[] = {"left", "right", NULL};
static const char *const status_names[] = {"assessed", "not_applicable", "not_assessed"};

static void write_item(const TwItemGrade *grade, TwItem item, JsonBuilder *json)
{
    tw_json_add_int(json, "number", item + 1);
    tw_json_add_string(json, "name", tw_item_info(item)->name);
    tw_json_add_string(json, "status", status_names[grade->status]);
    tw_json_add_number(json, "value", grade->value);
    if (grade->status == TW_ASSESSED)
        tw_json_add_int(json, "score", grade->score);
    else
        tw_json_add_string(json, "score", NULL);
    tw_json_add_string(json, "side", side_names[grade->side]);
    tw_json_begin_array(json, "electrodes");
    for (TwElectrode electrode = 0; electrode < TW_N_LATERAL; electrode++)
        if (grade->electrodes & TW_ELECTRODE_BIT(electrode))
            tw_json_add_string(json, NULL, tw_electrode_name(electrode));
    json_builder_end_array(json);
    tw_json_add_bool(json, "overruled", grade->overruled);
}

void tw_grades_write(const TwGrades *grades, JsonBuilder *json)
{
    tw_json_begin_array(json, "items");
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        tw_json_begin_object(json, NULL);
        write_item(&grades->items[item], item, json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void write_examined(const GArray *segments, JsonBuilder *json)
{
    tw_json_begin_array(json, "examined");
    for (guint i = 0; i < segments->len; i++) {
        const TwSegment *segment = &g_array_index(segments, TwSegment, i);
        tw_json_begin_object(json, NULL);
        tw_json_add_number(json, "start_s", segment->start_s);
        tw_json_add_bool(json, "usable", segment->usable);
        tw_json_begin_array(json, "artifacts");
        for (guint bit = 0; bit < TW_N_ARTIFACTS; bit++)
            if (segment->artifacts & 1U << bit)
                tw_json_add_string(json, NULL, tw_artifact_name(1U << bit));
        json_builder_end_array(json);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

void tw_report_write(const TwReport *report, TwLanguage language, JsonBuilder *json)
{
    tw_json_add_string(json, "grade", tw_grade_name(report->verdict.grade));
    tw_json_add_number(json, "total_weight", report->verdict.total_weight);
    tw_json_add_bool(json, "complete", !report->verdict.incomplete);
    tw_json_begin_array(json, "items");
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        const TwItemGrade *grade = &report->grades.items[item];
        g_autofree char *finding = tw_item_finding(&report->grades, item, report->criteria, language);
        tw_json_begin_object(json, NULL);
        write_item(grade, item, json);
        tw_json_add_number(json, "weight", report->verdict.weights[item]);
        tw_json_add_string(json, "finding", finding);
        tw_json_add_string(json, "reason", grade->reason ? tw_phrase(language, grade->reason) : NULL);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    g_autofree char *text = tw_report_text(report, language);
    tw_json_add_string(json, "text", text);
    tw_json_add_string(json, "language", tw_language_code(language));
    g_autoptr(GPtrArray) notes = tw_report_notes(report, language);
    tw_json_add_strings(json, "notes", notes);
    tw_json_add_numbers(json, "segments", (const double *)report->starts_s->data, report->starts_s->len);
    write_examined(report->examined, json);
}

static gboolean is_given(JsonObject *object, const char *key)
{
    return json_object_has_member(object, key) && !json_object_get_null_member(object, key);
}

static gboolean read_side(JsonObject *object, TwSide *side, GError **error)
{
    const char *name = tw_json_get_string(object, "side", error);
    if (!name)
        return FALSE;
    for (TwSide candidate = TW_LEFT; candidate <= TW_RIGHT; candidate++)
        if (g_ascii_strcasecmp(name, side_names[candidate]) == 0 ||
            (g_ascii_tolower(name[0]) == side_names[candidate][0] && !name[1]))
            *side = candidate;
    return *side != TW_MIDLINE || !*name ||
           tw_refuse(error, _("The side is “left” or “right”, not “%s”."), name);
}

static gboolean read_electrodes(JsonObject *object, TwElectrodeSet *electrodes, GError **error)
{
    JsonArray *names = tw_json_get_array(object, "electrodes", G_TYPE_STRING, error);
    for (guint i = 0; names && i < json_array_get_length(names); i++) {
        const char *name = json_array_get_string_element(names, i);
        TwElectrode electrode = tw_electrode_from_name(name);
        if (electrode == TW_NO_ELECTRODE || electrode >= TW_N_LATERAL)
            return tw_refuse(error, "%s: %s", name, _("This is not one of the 16 electrodes."));
        *electrodes |= TW_ELECTRODE_BIT(electrode);
    }
    return names != NULL;
}

static gboolean read_score(JsonObject *object, TwItem item, const TwItemRule *rule, TwItemGrade *grade,
                           GError **error)
{
    gboolean has_thresholds = item != TW_ITEM_EXISTENCE && item != TW_ITEM_EXTENSION;
    if (!json_object_has_member(object, "score") && !isnan(grade->value) && has_thresholds) {
        grade->score = tw_rule_score(rule, grade->value);
    } else if (json_object_has_member(object, "score") && !is_given(object, "score")) {
        const char *status = is_given(object, "status") ? tw_json_get_string(object, "status", NULL) : NULL;
        tw_item_leave_out(
            grade, g_strcmp0(status, status_names[TW_NOT_APPLICABLE]) ? TW_NOT_ASSESSED : TW_NOT_APPLICABLE,
            N_("No grade was given."));
    } else if (!tw_json_get_int(object, "score", 0, TW_N_SCORES - 1, &grade->score, error)) {
        return FALSE;
    }
    return rule->broken || tw_rule_has_score(rule, grade->score) ||
           tw_refuse(error, _("The criteria have no score %d for this item."), grade->score);
}

static gboolean read_item(JsonObject *object, TwItem item, const TwCriteria *criteria, TwGrades *grades,
                          GError **error)
{
    TwItemKind kind = tw_item_info(item)->kind;
    TwItemGrade *grade = &grades->items[item], *duration = kind == TW_KIND_ELECTRODES ? grade - 1 : grade;
    if ((kind == TW_KIND_DURATION || kind == TW_KIND_ELECTRODES) && is_given(object, "electrodes") &&
        !read_electrodes(object, &duration->electrodes, error))
        return FALSE;
    if (kind == TW_KIND_ELECTRODES)
        return TRUE;
    if (is_given(object, "value") && !tw_json_get_number(object, "value", &grade->value, error))
        return FALSE;
    if (fabs(grade->value) > MAX_VALUE)
        return tw_refuse(error, _("A number from %g to %g is needed."), 0.0, MAX_VALUE);
    if (kind == TW_KIND_ASYMMETRY && is_given(object, "side") && !read_side(object, &grade->side, error))
        return FALSE;
    JsonNode *overruled = json_object_get_member(object, "overruled");
    grade->overruled = overruled && json_node_get_value_type(overruled) == G_TYPE_BOOLEAN &&
                       json_node_get_boolean(overruled);
    return read_score(object, item, &criteria->items[item], grade, error);
}

gboolean tw_grades_read(JsonObject *object, const TwCriteria *criteria, TwGrades *grades, GError **error)
{
    *grades = tw_grades_normal();
    JsonArray *items = tw_json_get_array(object, "items", JSON_TYPE_OBJECT, error);
    guint seen = 0;
    for (guint i = 0; items && i < json_array_get_length(items); i++) {
        JsonObject *entry = json_array_get_object_element(items, i);
        int number = 0;
        if (!tw_json_get_int(entry, "number", 1, TW_N_ITEMS, &number, error))
            return FALSE;
        if (seen & 1U << number)
            return tw_refuse(error, _("Item %d is graded twice."), number);
        seen |= 1U << number;
        if (!read_item(entry, number - 1, criteria, grades, error)) {
            g_prefix_error(error, _("Item %d: "), number);
            return FALSE;
        }
    }
    return items != NULL;
}
