/* Reports and grades as JSON. The `items` of a report can be read back as grades. */
#pragma once

#include "analysis/report/report.h"
#include "formats/json.h"

/* Each adds members to the open object: `items` alone, or all of a report but its warnings. */
void tw_grades_write(const TwGrades *grades, JsonBuilder *json);
void tw_report_write(const TwReport *report, TwLanguage language, JsonBuilder *json);

/* An absent item is normal, and one whose score is null is not assessed. An item with a value and no score is
 * graded by `criteria`. */
gboolean tw_grades_read(JsonObject *object, const TwCriteria *criteria, TwGrades *grades, GError **error);
