/* The report's thresholds, weights, terms and regions for one age; see resources/report/criteria.ini.
 * Criteria never change once made, and are reference counted. */
#pragma once

#include "analysis/report/item.h"
#include "analysis/report/language.h"

#define TW_CRITERIA_MAX_BYTES (1 << 20)
#define TW_CRITERIA_MAX_REGIONS 64
#define TW_OLDEST_YEARS 130

typedef enum { TW_NEVER, TW_BELOW, TW_UP_TO, TW_FROM, TW_ABOVE } TwComparison;

typedef struct {
    TwComparison comparison;
    double threshold;
} TwCondition;

/* By TwLanguage. All but English may be NULL, and then come from the catalogue. */
typedef struct {
    char *words[TW_N_LANGUAGES];
} TwWording;

/* Arrays are by score. A score without English words does not exist for the item. */
typedef struct {
    gboolean broken; /* its section is faulty, so the item cannot be graded */
    TwCondition when[TW_N_SCORES];
    double weights[TW_N_SCORES];
    TwWording terms[TW_N_SCORES];
} TwItemRule;

typedef struct {
    TwElectrodeSet electrodes;
    guint at_least, at_most;
    gboolean symmetric;
    TwWording term;
} TwRegion;

/* What measuring needs. Where the file is faulty, these are the built-in values. */
typedef struct {
    double from_hz, to_hz, half_width_hz, rhythm_share, rhythm_uv;
    double kept_share, high_uv;
    double least_uv[TW_N_BANDS], least_share[TW_N_BANDS], least_percent[TW_N_BANDS];
} TwGates;

typedef struct TwCriteria {
    double age_years; /* NAN when unknown */
    double youngest, oldest;
    gboolean covers_age; /* TRUE when the age is unknown */
    TwItemRule items[TW_N_ITEMS];
    TwItemRule total; /* only `broken` and `when` */
    double decisive_weight;
    TwGates gates;
    gboolean regions_broken;
    guint n_regions;
    TwRegion regions[TW_CRITERIA_MAX_REGIONS];
    GPtrArray *problems; /* translated sentences that name the file and each fault */
} TwCriteria;

/* The built-in file, as a start for one's own. */
GBytes *tw_criteria_builtin_text(void);

/* Never fails: each fault goes into `problems`, and breaks only what depends on it. */
TwCriteria *tw_criteria_parse(GBytes *bytes, const char *name, double age_years);
/* `path` may be NULL for the built-in file. Fails only when the file cannot be read. */
TwCriteria *tw_criteria_load(const char *path, double age_years, GError **error);
TwCriteria *tw_criteria_ref(TwCriteria *criteria);
void tw_criteria_unref(TwCriteria *criteria);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwCriteria, tw_criteria_unref)
