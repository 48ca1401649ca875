/* The yes-or-no questions that a set of labels poses. Screening has one; triage has up to three in a tree. */
#pragma once

#include "analysis/screening/labels.h"

#define TW_MAX_LEVELS 3

/* Pairs are the negative side, then the positive. The next level divides the positive side. */
typedef struct {
    char *names[2];
    GStrv members[2]; /* the labels of the recordings on each side */
} TwLevel;

/* TwLevel, from the top down. `positive` may be NULL. Without `tree` there is one level. */
GArray *tw_levels_plan(const TwLabels *labels, const char *positive, gboolean tree, GPtrArray *warnings,
                       GError **error);

/* 0 or 1, or -1 when the level does not concern this label. */
int tw_level_side(const TwLevel *level, const char *label);

/* Whether the label is a usual word for health: "normal", "healthy", "control". */
gboolean tw_label_is_healthy(const char *label);

/* For people: a label of the tree translated, and any other as it is. */
const char *tw_label_title(const char *label);
