#include "study/profile/cohort.h"

#include "analysis/organization/organization.h"

typedef struct {
    guint count;
    double sum, squares;
} Sums;

static void include(Sums *sums, double score, int sign)
{
    sums->count += sign;
    sums->sum += sign * score;
    sums->squares += sign * score * score;
}

static double sd_of(Sums sums)
{
    return sums.count > 1 ? sqrt(fmax(sums.squares - sums.sum * sums.sum / sums.count, 0) / (sums.count - 1))
                          : 0;
}

typedef struct {
    const TwScores *scores;
    TwScale scale;
    TwAgainst against;
    gboolean everyone; /* is on the panel */
    Sums *panels;      /* for each item */
    guint *records;
} Judging;

static gboolean on_panel(const Judging *self, guint rater)
{
    return self->against != TW_AGAINST_ENGINE &&
           (self->everyone || tw_scores_rater(self->scores, rater)->expert);
}

static gboolean names_a_panel(const TwScores *scores)
{
    gboolean named = FALSE;
    for (guint rater = 0; rater < scores->raters->len; rater++)
        named = named || tw_scores_rater(scores, rater)->expert;
    for (guint item = 0; item < scores->items->len; item++)
        named = named || tw_scores_item(scores, item)->label.source != TW_STANDARD_NONE;
    return named;
}

/* As in the paper, each side of a recording is a record of its own. */
static guint *number_records(const TwScores *scores, TwScale scale)
{
    guint *records = g_new(guint, scores->items->len);
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < scores->items->len; i++) {
        const TwScoresItem *item = tw_scores_item(scores, i);
        TwSide side = TW_MIDLINE;
        if (scale == TW_SCALE_ORGANIZATION && item->channel)
            tw_organization_side_from_name(item->channel, &side);
        g_autofree char *key = g_strdup_printf("%d %s", (int)side, item->file ? item->file : item->name);
        if (!g_hash_table_contains(known, key))
            g_hash_table_insert(known, g_strdup(key), GUINT_TO_POINTER(i));
        records[i] = GPOINTER_TO_UINT(g_hash_table_lookup(known, key));
    }
    return records;
}

static TwObservation observe(const Judging *self, guint index, Sums panel)
{
    const TwScoresItem *item = tw_scores_item(self->scores, index);
    TwObservation observation = {.item = index, .record = self->records[index]};
    for (guint term = 0; term < TW_MAX_TERMS; term++)
        observation.terms[term] = item->measured ? item->measure.terms[term] : NAN;
    if (panel.count > 0)
        observation.standard =
            tw_standard_from_summary(self->scale, panel.sum / panel.count, sd_of(panel), panel.count);
    else if (self->against != TW_AGAINST_ENGINE && item->label.source != TW_STANDARD_NONE)
        observation.standard = item->label;
    else if (self->against != TW_AGAINST_PANEL && item->measured)
        observation.standard = tw_standard_from_engine(self->scale, item->measure.opinion);
    return observation;
}

static void observe_entries(const Judging *self, TwCohort *cohort)
{
    for (guint i = 0; i < self->scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(self->scores, i);
        Sums others = self->panels[entry->item];
        if (on_panel(self, entry->rater))
            include(&others, entry->score, -1);
        TwObservation observation = observe(self, entry->item, others);
        observation.score = entry->score;
        g_array_append_val(tw_cohort_rater(cohort, entry->rater)->observations, observation);
    }
    /* Without a standard, a repeat serves self-agreement alone. */
    for (guint i = 0; i < self->scores->repeats->len; i++) {
        const TwScoresEntry *entry = &g_array_index(self->scores->repeats, TwScoresEntry, i);
        TwObservation observation = {.item = entry->item, .score = entry->score};
        g_array_append_val(tw_cohort_rater(cohort, entry->rater)->observations, observation);
    }
}

static void profile_standard(const Judging *self, TwProfileBy by, TwProfile *profile)
{
    g_autofree TwObservation *observations = g_new(TwObservation, self->scores->items->len);
    for (guint item = 0; item < self->scores->items->len; item++) {
        observations[item] = observe(self, item, self->panels[item]);
        observations[item].score = observations[item].standard.expected;
    }
    tw_profile_compute(self->scale, observations, self->scores->items->len, by, profile);
}

TwCohort *tw_cohort_new(const TwScores *scores, TwScale scale, TwAgainst against, TwProfileBy by)
{
    g_autofree Sums *panels = g_new0(Sums, scores->items->len);
    g_autofree guint *records = number_records(scores, scale);
    Judging self = {scores, scale,  against, against == TW_AGAINST_PANEL && !names_a_panel(scores),
                    panels, records};
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        if (on_panel(&self, entry->rater))
            include(&panels[entry->item], entry->score, +1);
    }
    TwCohort *cohort = g_new0(TwCohort, 1);
    cohort->raters = g_array_new(FALSE, TRUE, sizeof(TwCohortRater));
    g_array_set_size(cohort->raters, scores->raters->len);
    for (guint i = 0; i < cohort->raters->len; i++) {
        tw_cohort_rater(cohort, i)->name = g_strdup(tw_scores_rater(scores, i)->name);
        tw_cohort_rater(cohort, i)->observations = g_array_new(FALSE, FALSE, sizeof(TwObservation));
    }
    observe_entries(&self, cohort);
    for (guint i = 0; i < cohort->raters->len; i++) {
        TwCohortRater *rater = tw_cohort_rater(cohort, i);
        tw_profile_compute(scale, (TwObservation *)rater->observations->data, rater->observations->len, by,
                           &rater->profile);
    }
    profile_standard(&self, by, &cohort->standard);
    return cohort;
}

void tw_cohort_free(TwCohort *cohort)
{
    for (guint i = 0; i < cohort->raters->len; i++) {
        g_free(tw_cohort_rater(cohort, i)->name);
        g_array_unref(tw_cohort_rater(cohort, i)->observations);
    }
    g_array_unref(cohort->raters);
    g_free(cohort);
}

/* The SD over the raters themselves, so that two who differ do not outrank ten who are split as widely. */
static int compare_disputes(gconstpointer a, gconstpointer b)
{
    const TwDispute *one = a, *other = b;
    double x = one->sd * sqrt(1 - 1.0 / one->count), y = other->sd * sqrt(1 - 1.0 / other->count);
    return fabs(x - y) > 1e-9 ? (x < y) - (x > y) : (one->count < other->count) - (one->count > other->count);
}

GArray *tw_disputes(const TwScores *scores, TwScale scale)
{
    g_autofree Sums *sums = g_new0(Sums, scores->items->len);
    g_autofree TwDispute *all = g_new0(TwDispute, scores->items->len);
    for (guint i = 0; i < scores->entries->len; i++) {
        const TwScoresEntry *entry = tw_scores_entry(scores, i);
        include(&sums[entry->item], entry->score, +1);
        all[entry->item].votes[tw_scale_round(scale, entry->score) - 1]++;
    }
    GArray *disputes = g_array_new(FALSE, FALSE, sizeof(TwDispute));
    for (guint item = 0; item < scores->items->len; item++) {
        if (sd_of(sums[item]) < 1e-6)
            continue;
        all[item].item = item;
        all[item].count = sums[item].count;
        all[item].mean = sums[item].sum / sums[item].count;
        all[item].sd = sd_of(sums[item]);
        g_array_append_val(disputes, all[item]);
    }
    g_array_sort(disputes, compare_disputes);
    return disputes;
}
