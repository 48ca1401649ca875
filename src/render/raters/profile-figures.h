/* What is shown of one rater's profile, the same in the window, on paper and in a terminal. */
#pragma once

#include "render/charts/chart.h"
#include "render/charts/sheet.h"
#include "study/profile/profile.h"

/* A headline number. */
typedef struct {
    const char *title;
    char *value, *detail;
} TwFact;

typedef struct {
    TwChart *chart;
    char *caption; /* how to read it */
} TwFigure;

typedef struct {
    char *rater;
    TwProfile profile;
    guint n_in_all;   /* cases, when the profile is of the latest */
    GArray *facts;    /* TwFact */
    GArray *figures;  /* TwFigure; the first is the weight of each cue */
    GArray *progress; /* TwFigure: the learning curves, once there are enough cases */
    TwSheet *coefficients;
    TwSheet *periods; /* NULL without learning curves */
} TwProfileFigures;

/* `observations` are the profile's. Where they are only the latest, `history` holds all, for the learning
 * curves; else it is NULL. */
TwProfileFigures *tw_profile_figures_new(const char *rater, const TwProfile *profile,
                                         const GArray *observations, const GArray *history);
TwProfileFigures *tw_profile_figures_ref(TwProfileFigures *figures);
void tw_profile_figures_unref(TwProfileFigures *figures);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwProfileFigures, tw_profile_figures_unref)

/* The sentence that stands in place of advice when there is none. */
const char *tw_profile_verdict(const TwProfile *profile);
/* As tw_profile_shortfall(), but true of a profile of the latest cases too. */
char *tw_profile_figures_shortfall(const TwProfileFigures *figures);
/* The evidence for a piece of advice and what to look at, in a sentence or two. */
char *tw_advice_explain(const TwProfile *profile, const TwAdvice *advice);

/* An array of TwFigure that owns them; adding takes over the chart. */
GArray *tw_figures_new(void);
void tw_figures_add(GArray *figures, TwChart *chart, const char *caption);
/* A series at 0, 1, 2 and so on, or at `x`, from estimates that lie `stride` bytes apart. */
void tw_chart_add_estimates(TwChart *chart, TwSeries series, const TwEstimate *estimates, gsize stride);
