/* The experts' scores of one scale as a matrix, beside what the shipped engine finds in each case. */
#pragma once

#include "study/scale.h"
#include "study/teaching/evidence.h"

typedef struct {
    TwScale scale;
    GPtrArray *cases; /* TwCase that have signals and a score, by record */
    guint n_experts;
    /* [case * (n_experts + 1) + expert], NAN where not scored. The last column is an imported label, for a
     * case that no expert has scored. */
    double *scores;
    guint *recordings; /* numbered from 0 */
    guint n_recordings;
    TwEvidence *evidence;
} TwPanelScores;

TwPanelScores *tw_panel_scores_load(TwStudy *study, TwScale scale, GPtrArray *warnings,
                                    const TwProgress *progress, GError **error);
void tw_panel_scores_free(TwPanelScores *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwPanelScores, tw_panel_scores_free)

static inline const double *tw_panel_scores_row(const TwPanelScores *panel, guint index)
{
    return panel->scores + (gsize)index * (panel->n_experts + 1);
}

/* Orders TwCase pointers so that the cases of one record and channel follow one another. */
int tw_cases_by_record_side(gconstpointer first, gconstpointer second);
/* One past the last case, in that order, of the record and channel of `first`. */
guint tw_record_side_end(const GPtrArray *cases, guint first);
/* Of some segments together. */
TwBackgroundEvidence tw_record_evidence(const TwEngine *engine, const TwEvidence *segments, guint count);
