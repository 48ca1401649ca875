#include "analysis/report/grading.h"

#include "analysis/segments/epoch.h"

#include <glib/gi18n.h>
#include <math.h>

/* With fewer, nothing could be called diffuse. */
#define LEAST_ELECTRODES_FOR_REGIONS 12

#define NO_OCCIPITAL N_("O1 and O2 are missing or faulty.")
#define ONE_SIDE N_("One side has no usable electrode for this.")
#define TOO_FEW N_("There are too few usable electrodes.")
#define NO_PEAK N_("The spectrum has no peak to measure.")
#define NO_BETA N_("Beta is hidden by muscle, or the sampling rate is too low.")
#define EYES_OPEN N_("No dominant rhythm was seen, but the eyes were probably open.")
#define BROKEN N_("The criteria file is faulty here.")

static gboolean holds(TwCondition when, double value)
{
    switch (when.comparison) {
    case TW_BELOW:
        return value < when.threshold;
    case TW_UP_TO:
        return value <= when.threshold;
    case TW_FROM:
        return value >= when.threshold;
    case TW_ABOVE:
        return value > when.threshold;
    default:
        return FALSE;
    }
}

int tw_rule_score(const TwItemRule *rule, double value)
{
    int score = TW_N_SCORES - 1;
    while (score > 0 && !holds(rule->when[score], value))
        score--;
    return score;
}

gboolean tw_rule_has_score(const TwItemRule *rule, int score)
{
    return score == 0 || rule->terms[score].words[TW_ENGLISH] != NULL;
}

const TwRegion *tw_criteria_region(const TwCriteria *criteria, TwElectrodeSet active)
{
    for (guint i = 0; !criteria->regions_broken && i < criteria->n_regions; i++) {
        const TwRegion *region = &criteria->regions[i];
        TwElectrodeSet inside = active & region->electrodes, mirror = tw_lateral_mirror(region->electrodes);
        guint count = tw_electrode_count(inside);
        gboolean one_sided = !(mirror & region->electrodes);
        if (count >= region->at_least && tw_electrode_count(active) <= region->at_most &&
            (!region->symmetric || inside == tw_lateral_mirror(inside)) &&
            (!one_sided || count > tw_electrode_count(active & mirror)))
            return region;
    }
    return NULL;
}

typedef struct {
    const TwMeasurements *measured;
    const TwCriteria *criteria;
    TwItemGrade *items;
} Grader;

/* Rounds first, so that the value shown is the value graded. */
static void grade_value(const Grader *grader, TwItem item, double value, const char *why_none)
{
    TwItemGrade *grade = &grader->items[item];
    if (isnan(value)) {
        tw_item_leave_out(grade, TW_NOT_ASSESSED, why_none);
        return;
    }
    double scale = pow(10, tw_item_info(item)->decimals);
    grade->value = round(value * scale) / scale;
    grade->score = tw_rule_score(&grader->criteria->items[item], grade->value);
}

/* The side with the lower value is the worse one in every asymmetry. */
static void grade_asymmetry(const Grader *grader, TwItem item, const double sides[2], gboolean relative,
                            const char *why_none)
{
    double difference = fabs(sides[TW_LEFT] - sides[TW_RIGHT]);
    if (relative && difference > 0)
        difference *= 100 / MAX(sides[TW_LEFT], sides[TW_RIGHT]);
    grade_value(grader, item, difference, why_none);
    if (grader->items[item].score > 0)
        grader->items[item].side = sides[TW_LEFT] < sides[TW_RIGHT] ? TW_LEFT : TW_RIGHT;
}

static double pair_mean(const double *values, TwElectrode left)
{
    if (isnan(values[left]) || isnan(values[left + 1]))
        return fmax(values[left], values[left + 1]);
    return (values[left] + values[left + 1]) / 2;
}

/* Occipital, central, frontal and frontal polar. */
enum { N_ROWS = 4 };

static double row_amplitude(const double *values, guint row)
{
    static const TwElectrode pairs[N_ROWS][2] = {
        {TW_O1, TW_O1}, {TW_C3, TW_T3}, {TW_F3, TW_F7}, {TW_FP1, TW_FP1}};
    return fmax(pair_mean(values, pairs[row][0]), pair_mean(values, pairs[row][1]));
}

/* A weak rhythm would seem to be everywhere if the background in its band counted. */
static gboolean fades_by(const Grader *grader, guint row)
{
    const double *whole_uv = grader->measured->rhythm_uv, *alone_uv = grader->measured->rhythm_alone_uv;
    double kept = grader->criteria->gates.kept_share;
    return row_amplitude(whole_uv, row) < kept * row_amplitude(whole_uv, 0) ||
           row_amplitude(alone_uv, row) < kept * row_amplitude(alone_uv, 0);
}

/* The value is the amplitude in the most forward row that the rhythm reaches without a break. */
static void grade_extension(const Grader *grader)
{
    const double *rhythm_uv = grader->measured->rhythm_uv;
    const TwGates *gates = &grader->criteria->gates;
    guint reached = 0;
    while (reached + 1 < N_ROWS && !fades_by(grader, reached + 1))
        reached++;
    grade_value(grader, TW_ITEM_EXTENSION, row_amplitude(rhythm_uv, reached),
                isnan(row_amplitude(rhythm_uv, 0)) ? NO_PEAK : TOO_FEW);
    TwItemGrade *grade = &grader->items[TW_ITEM_EXTENSION];
    if (grade->status == TW_ASSESSED && reached >= 2)
        grade->score = reached == 2 ? 1 : grade->value < gates->high_uv ? 2 : 3;
}

static void grade_rhythm(const Grader *grader)
{
    const TwMeasurements *measured = grader->measured;
    TwElectrodeSet occipital = measured->electrodes & TW_PAIR_SET(TW_O1);
    if (!occipital) {
        for (TwItem item = TW_ITEM_EXISTENCE; item <= TW_ITEM_EXTENSION; item++)
            tw_item_leave_out(&grader->items[item], TW_NOT_ASSESSED, NO_OCCIPITAL);
        return;
    }
    const char *why_no_pair = occipital == TW_PAIR_SET(TW_O1) ? NO_PEAK : ONE_SIDE;
    const double *scores = measured->organization, *hz = measured->frequency_hz, *uv = measured->amplitude_uv;
    grader->items[TW_ITEM_EXISTENCE].value = measured->has_rhythm;
    grader->items[TW_ITEM_EXISTENCE].score = measured->has_rhythm ? 0 : 3;
    grade_value(grader, TW_ITEM_ORGANIZATION, TW_ORGANIZATION_HIGHEST - fmax(scores[0], scores[1]),
                NO_OCCIPITAL);
    grade_asymmetry(grader, TW_ITEM_ORGANIZATION_ASYMMETRY, scores, FALSE, ONE_SIDE);
    grade_value(grader, TW_ITEM_FREQUENCY, fmax(hz[0], hz[1]), NO_PEAK);
    grade_asymmetry(grader, TW_ITEM_FREQUENCY_ASYMMETRY, hz, FALSE, why_no_pair);
    if (occipital == TW_PAIR_SET(TW_O1) && isnan(hz[0]) != isnan(hz[1]))
        tw_item_leave_out(&grader->items[TW_ITEM_FREQUENCY_ASYMMETRY], TW_NOT_APPLICABLE,
                          N_("One side has no dominant rhythm."));
    grade_value(grader, TW_ITEM_AMPLITUDE, fmax(uv[0], uv[1]), NO_PEAK);
    grade_asymmetry(grader, TW_ITEM_AMPLITUDE_ASYMMETRY, uv, TRUE, why_no_pair);
    grade_extension(grader);
}

static void grade_duration(const Grader *grader, TwItem item)
{
    TwBand band = tw_item_info(item)->band;
    const TwBandActivity *activity = &grader->measured->bands[band];
    double percent = activity->overall_percent;
    grade_value(grader, item, percent < grader->criteria->gates.least_percent[band] ? 0 : percent, TOO_FEW);
    grader->items[item].electrodes = activity->active;
    if (tw_electrode_count(grader->measured->electrodes) < LEAST_ELECTRODES_FOR_REGIONS)
        tw_item_leave_out(&grader->items[item + 1], TW_NOT_ASSESSED, TOO_FEW);
}

TwGrades tw_grades_from_measurements(const TwMeasurements *measured, const TwCriteria *criteria)
{
    TwGrades grades = tw_grades_normal();
    Grader grader = {measured, criteria, grades.items};
    grade_rhythm(&grader);
    const double *beta_uv = measured->beta_uv;
    gboolean has_pair = (measured->electrodes & tw_lateral_mirror(measured->electrodes)) != 0;
    grade_value(&grader, TW_ITEM_BETA_AMPLITUDE, fmax(beta_uv[0], beta_uv[1]),
                measured->electrodes ? NO_BETA : TOO_FEW);
    grade_asymmetry(&grader, TW_ITEM_BETA_ASYMMETRY, beta_uv, TRUE, has_pair ? NO_BETA : ONE_SIDE);
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        if (tw_item_info(item)->kind == TW_KIND_DURATION)
            grade_duration(&grader, item);
    return grades;
}

static gboolean is_quiet(const TwMeasurements *measured, const TwGates *gates, TwBand band)
{
    guint n_high = 0;
    for (TwElectrode electrode = TW_F3; electrode < TW_N_LATERAL; electrode++)
        n_high += measured->bands[band].amplitude_uv[electrode] >= gates->least_uv[band];
    return n_high < 2;
}

void tw_grades_allow_for_open_eyes(TwGrades *grades, const TwMeasurements *measured,
                                   const TwCriteria *criteria)
{
    if (!tw_grades_lack_rhythm(grades) || grades->items[TW_ITEM_THETA].score >= 2 ||
        grades->items[TW_ITEM_DELTA].score >= 2 || !is_quiet(measured, &criteria->gates, TW_DELTA) ||
        !is_quiet(measured, &criteria->gates, TW_THETA))
        return;
    for (TwItem item = TW_ITEM_EXISTENCE; item <= TW_ITEM_EXTENSION; item++)
        tw_item_leave_out(&grades->items[item], TW_NOT_ASSESSED, EYES_OPEN);
}

void tw_grades_conclude(TwGrades *grades, const TwCriteria *criteria)
{
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        TwItemGrade *grade = &grades->items[item];
        const TwItemRule *rule = &criteria->items[item];
        gboolean broken = tw_item_info(item)->kind == TW_KIND_ELECTRODES
                              ? criteria->regions_broken
                              : rule->broken || !tw_rule_has_score(rule, grade->score);
        if (broken && grade->status == TW_ASSESSED)
            *grade =
                (TwItemGrade){TW_NOT_ASSESSED, .value = grade->value, .side = TW_MIDLINE, .reason = BROKEN};
    }
    tw_grades_settle(grades);
}

TwVerdict tw_grades_verdict(const TwGrades *grades, const TwCriteria *criteria)
{
    TwVerdict verdict = {TW_NO_GRADE};
    gboolean any = FALSE, decisive = FALSE;
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        const TwItemGrade *grade = &grades->items[item];
        if (grade->status == TW_ASSESSED)
            verdict.weights[item] = criteria->items[item].weights[grade->score];
        else if (tw_item_needs_rhythm(item) && tw_grades_lack_rhythm(grades) &&
                 tw_item_info(item)->kind != TW_KIND_ASYMMETRY)
            verdict.weights[item] = verdict.weights[TW_ITEM_EXISTENCE];
        verdict.total_weight += verdict.weights[item];
        verdict.incomplete |= grade->status == TW_NOT_ASSESSED;
        any |= grade->status == TW_ASSESSED;
        decisive |= item != TW_ITEM_ORGANIZATION && grade->score > 0 &&
                    verdict.weights[item] >= criteria->decisive_weight;
    }
    /* Weights such as 0.1 must not sum to just under a threshold. */
    verdict.total_weight = round(verdict.total_weight * 1e6) / 1e6;
    if (any && !criteria->total.broken)
        verdict.grade = MAX(tw_rule_score(&criteria->total, verdict.total_weight), decisive);
    return verdict;
}

const char *tw_grade_name(int grade)
{
    static const char *const names[TW_N_SCORES] = {"normal", "mild", "moderate", "marked"};
    return grade == TW_NO_GRADE ? NULL : names[grade];
}
