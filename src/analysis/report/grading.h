/* Applies criteria: from measurements to each item's grade, and from those to the record's. */
#pragma once

#include "analysis/report/criteria.h"
#include "analysis/report/measurements.h"

#define TW_NO_GRADE (-1)

/* The highest score whose condition holds. */
int tw_rule_score(const TwItemRule *rule, double value);
gboolean tw_rule_has_score(const TwItemRule *rule, int score);
/* The first region that the active electrodes match, or NULL. */
const TwRegion *tw_criteria_region(const TwCriteria *criteria, TwElectrodeSet active);

/* Not yet settled, so that a reader may still overrule item 1. */
TwGrades tw_grades_from_measurements(const TwMeasurements *measured, const TwCriteria *criteria);
/* Open eyes explain a missing rhythm, unless slow waves have taken its place: items 1 to 8 are then not
 * assessed. */
void tw_grades_allow_for_open_eyes(TwGrades *grades, const TwMeasurements *measured,
                                   const TwCriteria *criteria);
/* Marks the items whose criteria are broken as not assessed, and settles the grades. */
void tw_grades_conclude(TwGrades *grades, const TwCriteria *criteria);

typedef struct {
    int grade; /* 0 normal to 3 marked, or TW_NO_GRADE */
    double total_weight;
    double weights[TW_N_ITEMS];
    gboolean incomplete; /* an item was not assessed */
} TwVerdict;

TwVerdict tw_grades_verdict(const TwGrades *grades, const TwCriteria *criteria);
const char *tw_grade_name(int grade); /* "moderate": a key; NULL for TW_NO_GRADE */
