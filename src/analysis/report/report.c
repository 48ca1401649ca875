#include "analysis/report/report.h"

#include "analysis/report/text.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>

static TwReport *report_new(TwCriteria *criteria)
{
    TwReport *report = g_new0(TwReport, 1);
    report->criteria = tw_criteria_ref(criteria);
    return report;
}

static void conclude(TwReport *report)
{
    tw_grades_conclude(&report->grades, report->criteria);
    report->verdict = tw_grades_verdict(&report->grades, report->criteria);
}

static gboolean eyes_are_marked_open(const TwSegmentChoice *choice)
{
    for (guint i = 0; i < choice->examined->len; i++)
        if (g_array_index(choice->examined, TwSegment, i).artifacts & TW_ARTIFACT_EYES_OPEN)
            return TRUE;
    return FALSE;
}

static void find(TwReport *report, const TwSegmentChoice *choice)
{
    report->found = tw_grades_from_measurements(report->measured, report->criteria);
    report->found_cautions |= report->measured->cautions |
                              (report->starts_s->len < TW_SEGMENTS_WANTED ? TW_CAUTION_FEW_SEGMENTS : 0);
    if (report->found_cautions & TW_CAUTION_REREFERENCED)
        report->found_cautions &= ~TW_CAUTION_REFERENCE;
    /* Amid delta, frontal waves pass for blinks, and the weak rhythm needs no other cause. */
    if (report->found.items[TW_ITEM_DELTA].score > 0 && !eyes_are_marked_open(choice))
        report->found_cautions &= ~TW_CAUTION_EYES_OPEN;
    if (report->found_cautions & TW_CAUTION_EYES_OPEN)
        tw_grades_allow_for_open_eyes(&report->found, report->measured, report->criteria);
}

TwReport *tw_report_new(TwRecording *recording, TwCriteria *criteria, const GArray *starts_s,
                        const TwProgress *progress, GError **error)
{
    g_autoptr(TwSegmentChoice) choice =
        tw_segments_choose(recording, &(TwSegmentOptions){.may_drop_ears = TRUE}, NULL, progress, error);
    if (!choice)
        return NULL;
    g_autoptr(TwReport) report = report_new(criteria);
    report->examined = g_array_ref(choice->examined);
    report->starts_s = g_array_copy(starts_s && starts_s->len ? (GArray *)starts_s : choice->starts_s);
    report->found_cautions = choice->cautions & ~TW_CAUTION_FEW_SEGMENTS;
    if (report->starts_s->len == 0) {
        for (TwItem item = 0; item < TW_N_ITEMS; item++)
            tw_item_leave_out(&report->found.items[item], TW_NOT_ASSESSED, choice->why_none_phrase);
    } else {
        report->measured = tw_measurements_new(choice->recording, (const double *)report->starts_s->data,
                                               report->starts_s->len, criteria, NULL, error);
        if (!report->measured)
            return NULL;
        find(report, choice);
    }
    report->grades = report->found;
    conclude(report);
    return g_steal_pointer(&report);
}

TwReport *tw_report_new_from_grades(const TwGrades *grades, TwCriteria *criteria)
{
    TwReport *report = report_new(criteria);
    report->examined = g_array_new(FALSE, FALSE, sizeof(TwSegment));
    report->starts_s = g_array_new(FALSE, FALSE, sizeof(double));
    report->grades = report->found = *grades;
    conclude(report);
    return report;
}

void tw_report_free(TwReport *report)
{
    tw_criteria_unref(report->criteria);
    g_array_unref(report->examined);
    g_array_unref(report->starts_s);
    g_free(report->measured);
    g_free(report);
}

void tw_report_overrule(TwReport *report, const TwGrades *reader)
{
    report->grades = report->found;
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        const TwItemGrade *given = &reader->items[item];
        if (given->overruled)
            report->grades.items[item] = (TwItemGrade){TW_ASSESSED,
                                                       given->score,
                                                       report->found.items[item].value,
                                                       given->score ? given->side : TW_MIDLINE,
                                                       given->electrodes,
                                                       NULL,
                                                       TRUE};
    }
    conclude(report);
}

guint tw_report_cautions(const TwReport *report)
{
    return report->found_cautions | (report->criteria->covers_age ? 0 : TW_CAUTION_AGE) |
           (report->verdict.incomplete && report->verdict.grade != TW_NO_GRADE ? TW_CAUTION_INCOMPLETE : 0);
}

void tw_report_warn(const TwReport *report, GPtrArray *warnings)
{
    const TwCriteria *criteria = report->criteria;
    for (guint i = 0; i < criteria->problems->len; i++)
        tw_warn(warnings, "%s", (const char *)criteria->problems->pdata[i]);
    if (!criteria->covers_age)
        tw_warn(warnings, _("The criteria are for ages %g–%g, so at age %g the grades may mislead."),
                criteria->youngest, criteria->oldest, criteria->age_years);
    tw_cautions_warn(tw_report_cautions(report) & ~TW_CAUTION_AGE, warnings);
    g_autoptr(GPtrArray) omissions = tw_report_omissions(report, tw_language_default());
    for (guint i = 0; i < omissions->len; i++)
        tw_warn(warnings, "%s", (const char *)omissions->pdata[i]);
}
