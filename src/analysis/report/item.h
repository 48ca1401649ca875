/* The report's 16 items, and a set of grades for them: the engine's or a reader's. */
#pragma once

#include "analysis/organization/bands.h"
#include "recording/electrode.h"

/* Each is its number in the paper, less one. */
typedef enum {
    TW_ITEM_EXISTENCE,
    TW_ITEM_ORGANIZATION,
    TW_ITEM_ORGANIZATION_ASYMMETRY,
    TW_ITEM_FREQUENCY,
    TW_ITEM_FREQUENCY_ASYMMETRY,
    TW_ITEM_AMPLITUDE,
    TW_ITEM_AMPLITUDE_ASYMMETRY,
    TW_ITEM_EXTENSION,
    TW_ITEM_BETA_AMPLITUDE,
    TW_ITEM_BETA_ASYMMETRY,
    TW_ITEM_THETA,
    TW_ITEM_THETA_ELECTRODES,
    TW_ITEM_DELTA,
    TW_ITEM_DELTA_ELECTRODES,
    TW_ITEM_ALPHA,
    TW_ITEM_ALPHA_ELECTRODES,
    TW_N_ITEMS
} TwItem;

#define TW_N_SCORES 4 /* 0 normal, 1 mild, 2 moderate, 3 marked */

typedef enum {
    TW_KIND_PLAIN,
    TW_KIND_ASYMMETRY,  /* has a side */
    TW_KIND_DURATION,   /* of a band; the next item holds its electrodes */
    TW_KIND_ELECTRODES, /* shares the score of the item before it, and weighs nothing */
} TwItemKind;

/* `title` is in English, to be translated. */
typedef struct {
    const char *name; /* its section of the criteria file */
    const char *title;
    const char *unit; /* "" for none */
    int decimals;     /* a measured value is rounded to these before it is graded */
    TwItemKind kind;
    TwBand band; /* for items 9 to 16 */
} TwItemInfo;

const TwItemInfo *tw_item_info(TwItem item);
/* Items 2 to 8, which mean nothing without a dominant rhythm. */
gboolean tw_item_needs_rhythm(TwItem item);
const char *tw_score_phrase(int score); /* "Mild", in English, to be translated */

typedef enum { TW_ASSESSED, TW_NOT_APPLICABLE, TW_NOT_ASSESSED } TwItemStatus;

typedef struct {
    TwItemStatus status;
    int score;
    double value;              /* NAN for none */
    TwSide side;               /* the worse one; TW_MIDLINE for neither */
    TwElectrodeSet electrodes; /* active; the same on a duration and on the item after it */
    const char *reason;        /* why it has no score: a static sentence in English, to be translated */
    gboolean overruled;        /* a reader replaced the engine's grade */
} TwItemGrade;

typedef struct {
    TwItemGrade items[TW_N_ITEMS];
} TwGrades;

/* Every item assessed and normal, without values. */
TwGrades tw_grades_normal(void);
gboolean tw_grades_lack_rhythm(const TwGrades *grades);
/* Makes the items that depend on others follow them: 2 to 8 on item 1, and electrodes on their duration. */
void tw_grades_settle(TwGrades *grades);
void tw_item_leave_out(TwItemGrade *grade, TwItemStatus status, const char *reason);
