/* The profiles of all raters of a scores table, and the items that they dispute. */
#pragma once

#include "study/profile/profile.h"
#include "study/scores/scores.h"

typedef enum {
    TW_AGAINST_BEST, /* the experts where they have scored, else an imported label, else the engine */
    TW_AGAINST_ENGINE,
    TW_AGAINST_PANEL, /* the same without the engine; with no expert or label, all raters are the panel */
} TwAgainst;

typedef struct {
    char *name;
    GArray *observations; /* TwObservation, whose `item` is the index among the table's items */
    TwProfile profile;
} TwCohortRater;

typedef struct {
    GArray *raters;     /* TwCohortRater, in the table's order */
    TwProfile standard; /* of the standard itself, over every item that has one */
} TwCohort;

#define tw_cohort_rater(cohort, index) (&g_array_index((cohort)->raters, TwCohortRater, index))

/* A member of the panel is compared with the others. */
TwCohort *tw_cohort_new(const TwScores *scores, TwScale scale, TwAgainst against, TwProfileBy by);
void tw_cohort_free(TwCohort *cohort);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwCohort, tw_cohort_free)

typedef struct {
    guint item;
    guint count;
    double mean, sd;
    guint votes[TW_MAX_POINTS];
} TwDispute;

/* TwDispute for each item whose scores differ, the widest spread first. */
GArray *tw_disputes(const TwScores *scores, TwScale scale);
