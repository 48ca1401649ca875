#include "study/report/report-edits.h"

#include "analysis/report/report-json.h"
#include "study/store/recordings.h"

#include <math.h>

#define NOTE_KEY "report"
#define NOTE_VERSION 1

TwReportEdits tw_report_edits_none(void)
{
    return (TwReportEdits){.age_years = NAN, .grades = tw_grades_normal()};
}

static gboolean read_edits(JsonObject *object, TwReportEdits *edits, GError **error)
{
    /* The scores were given under criteria that may since have changed, so none is refused here. */
    TwCriteria lenient = {0};
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        lenient.items[item].broken = TRUE;
    int version = 0;
    if (!tw_json_get_int(object, "version", 1, NOTE_VERSION, &version, error) ||
        !tw_grades_read(object, &lenient, &edits->grades, error))
        return FALSE;
    JsonArray *starts = tw_json_get_array(object, "segments", G_TYPE_DOUBLE, error);
    if (!starts)
        return FALSE;
    edits->n_segments = MIN(json_array_get_length(starts), TW_EDITS_MAX_SEGMENTS);
    for (guint i = 0; i < edits->n_segments; i++)
        edits->starts_s[i] = json_array_get_double_element(starts, i);
    double age_years = NAN;
    edits->age_years =
        tw_json_get_number(object, "age", &age_years, NULL) ? CLAMP(age_years, 0, TW_OLDEST_YEARS) : NAN;
    return TRUE;
}

gboolean tw_report_edits_load(TwStudy *study, const char *digest, TwReportEdits *edits, GError **error)
{
    *edits = tw_report_edits_none();
    g_autofree char *note = tw_study_get_note(study, digest, NOTE_KEY);
    if (!note) {
        g_autofree char *age = tw_study_get_note(study, digest, "age");
        double age_years = age ? g_ascii_strtod(age, NULL) : 0;
        edits->age_years = age_years > 0 && age_years <= TW_OLDEST_YEARS ? age_years : NAN;
        return TRUE;
    }
    g_autoptr(GBytes) bytes = g_bytes_new_static(note, strlen(note));
    g_autoptr(JsonObject) object = tw_json_parse(bytes, NOTE_KEY, error);
    if (object && read_edits(object, edits, error))
        return TRUE;
    *edits = tw_report_edits_none();
    return FALSE;
}

gboolean tw_report_edits_save(TwStudy *study, const char *digest, const TwReportEdits *edits, GError **error)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    tw_json_add_int(json, "version", NOTE_VERSION);
    tw_json_add_number(json, "age", edits->age_years);
    tw_json_add_numbers(json, "segments", edits->starts_s, edits->n_segments);
    tw_grades_write(&edits->grades, json);
    g_autofree char *note = tw_json_to_text(json_builder_end_object(json), FALSE);
    return tw_study_set_note(study, digest, NOTE_KEY, note, error);
}
