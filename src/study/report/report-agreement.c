#include "study/report/report-agreement.h"

#include "stats/agreement.h"
#include "study/report/report-session.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define N_SCORED_ITEMS 13
#define SIGNIFICANCE 0.05

static TwMatch match_sites(TwElectrodeSet trainee, TwElectrodeSet standard, const TwCriteria *criteria)
{
    const TwRegion *region = tw_criteria_region(criteria, standard);
    return trainee == standard || (region && region == tw_criteria_region(criteria, trainee))
               ? TW_MATCH_SAME
               : TW_MATCH_ELSEWHERE;
}

TwMatch tw_item_match(const TwGrades *trainee, const TwGrades *standard, TwItem item,
                      const TwCriteria *criteria)
{
    const TwItemGrade *own = &trainee->items[item], *right = &standard->items[item];
    if (own->status != TW_ASSESSED || right->status != TW_ASSESSED)
        return TW_MATCH_NONE;
    if (tw_item_info(item)->kind == TW_KIND_ELECTRODES)
        return own->score && right->score ? match_sites(own->electrodes, right->electrodes, criteria)
                                          : TW_MATCH_NONE;
    if (own->score && right->score && own->side != right->side)
        return TW_MATCH_ELSEWHERE;
    return own->score == right->score  ? TW_MATCH_SAME
           : own->score > right->score ? TW_MATCH_HIGHER
                                       : TW_MATCH_LOWER;
}

static void add_report(TwReportAgreement *agreement, const TwGrades *trainee, const TwGrades *standard,
                       const TwCriteria *criteria)
{
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        agreement->counts[item][tw_item_match(trainee, standard, item, criteria)]++;
        if (standard->items[item].score > 0 && tw_item_info(item)->kind != TW_KIND_ELECTRODES) {
            agreement->n_findings++;
            agreement->n_found += trainee->items[item].score > 0;
        }
    }
}

gboolean tw_report_agreement_load(TwStudy *study, const char *rater, TwReportAgreement *agreement,
                                  GError **error)
{
    *agreement = (TwReportAgreement){.grade_ac2 = {NAN, NAN, NAN, NAN}};
    g_autoptr(GPtrArray) scores = tw_study_list_standing_scores(study, TW_TASK_REPORT, rater, error);
    g_autoptr(GPtrArray) cases = scores ? tw_study_list_cases(study, TW_TASK_REPORT, error) : NULL;
    if (!cases)
        return FALSE;
    g_autoptr(GHashTable) by_id = tw_cases_by_id(cases);
    g_autoptr(TwCriteria) criteria = tw_criteria_load(NULL, NAN, NULL);
    g_autofree guint *own = g_new(guint, scores->len), *right = g_new(guint, scores->len);
    for (guint i = 0; i < scores->len; i++) {
        const TwScore *score = scores->pdata[i];
        const TwCase *eeg_case = g_hash_table_lookup(by_id, score->case_id);
        TwGrades trainee, standard;
        if (!eeg_case || !tw_report_stored_grades(score->answer, criteria, &trainee) ||
            !tw_report_stored_grades(eeg_case->detail, criteria, &standard))
            continue;
        int own_grade = tw_grades_verdict(&trainee, criteria).grade,
            right_grade = tw_grades_verdict(&standard, criteria).grade;
        if (own_grade == TW_NO_GRADE || right_grade == TW_NO_GRADE)
            continue;
        add_report(agreement, &trainee, &standard, criteria);
        agreement->n_same_grade += own_grade == right_grade;
        own[agreement->n_reports] = own_grade;
        right[agreement->n_reports++] = right_grade;
    }
    if (agreement->n_reports > 1)
        agreement->grade_ac2 =
            tw_agreement_of_two(own, right, agreement->n_reports, TW_N_SCORES, TW_AC2_LINEAR);
    return TRUE;
}

TwMatch tw_report_agreement_habit(const TwReportAgreement *agreement, TwItem item)
{
    guint higher = agreement->counts[item][TW_MATCH_HIGHER], lower = agreement->counts[item][TW_MATCH_LOWER];
    if (higher == lower ||
        2 * gsl_cdf_binomial_P(MIN(higher, lower), 0.5, higher + lower) > SIGNIFICANCE / N_SCORED_ITEMS)
        return TW_MATCH_NONE;
    return higher > lower ? TW_MATCH_HIGHER : TW_MATCH_LOWER;
}
