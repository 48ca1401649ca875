#include "study/teaching/chooser.h"

#include "stats/random.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#define MAX_COLUMNS (1 + TW_MAX_TERMS)
#define RIDGE 0.5 /* keeps the first choices defined, before the cases span every cue */
#define FIRST_OFFER 2
#define OFFERS_A_CHOICE 6
#define MAX_UNSEEN 240

#define REPEAT_EVERY 8  /* at most one case in this many is a repeat */
#define FIRST_REPEAT 20 /* a first round is all new cases, which is the least that a profile needs */
#define CHECK_EVERY 16
#define CHECK_AFTER 8
#define RECENT 3

/* Cases between a mistake and its repeat, and between that repeat, if right, and the last. */
static const int SPACINGS[] = {7, 30};

typedef struct {
    TwCase *eeg_case;
    double standard;
    int last_shown; /* its place among all that were shown; -1 for never */
    guint n_shown, n_scored;
    guint n_right; /* since the last mistake */
    gboolean erred, withdrawn;
} Entry;

struct TwChooser {
    TwScale scale;
    TwChoiceRule rule;
    gsl_rng *random;
    GPtrArray *entries;
    GHashTable *by_id;
    double gram[MAX_COLUMNS * MAX_COLUMNS];
    guint n_columns;
    int n_shown, first_repeatable;
    int last_repeat, last_check;
    guint n_chosen;
    double per_point[TW_MAX_POINTS]; /* first showings chosen here */
    const Entry *recent[RECENT];
};

static void entry_free(gpointer data)
{
    Entry *entry = data;
    tw_case_free(entry->eeg_case);
    g_free(entry);
}

TwChooser *tw_chooser_new(TwScale scale, TwChoiceRule rule, guint32 seed)
{
    TwChooser *self = g_new0(TwChooser, 1);
    self->scale = scale;
    self->rule = rule;
    self->random = tw_random_new(seed, G_MAXUINT32);
    self->entries = g_ptr_array_new_with_free_func(entry_free);
    self->by_id = g_hash_table_new(g_str_hash, g_str_equal);
    self->n_columns = 1 + tw_scale_info(scale)->n_cues;
    for (guint i = 0; i < self->n_columns; i++)
        self->gram[i * self->n_columns + i] = RIDGE;
    return self;
}

void tw_chooser_free(TwChooser *chooser)
{
    g_hash_table_unref(chooser->by_id);
    g_ptr_array_unref(chooser->entries);
    gsl_rng_free(chooser->random);
    g_free(chooser);
}

void tw_chooser_offer(TwChooser *chooser, const TwCase *eeg_case, double standard)
{
    if (g_hash_table_contains(chooser->by_id, eeg_case->id))
        return;
    Entry *entry = g_new(Entry, 1);
    *entry = (Entry){.eeg_case = tw_case_copy(eeg_case), .standard = standard, .last_shown = -1};
    g_ptr_array_add(chooser->entries, entry);
    g_hash_table_insert(chooser->by_id, entry->eeg_case->id, entry);
}

static gboolean is_unseen(const Entry *entry)
{
    return entry->n_shown == 0 && !entry->withdrawn;
}

guint tw_chooser_count_unseen(const TwChooser *chooser)
{
    guint count = 0;
    for (guint i = 0; i < chooser->entries->len; i++)
        count += is_unseen(chooser->entries->pdata[i]);
    return count;
}

guint tw_chooser_appetite(const TwChooser *chooser)
{
    guint unseen = tw_chooser_count_unseen(chooser);
    if (chooser->n_chosen == 0) /* the trainee is waiting */
        return FIRST_OFFER - MIN(unseen, FIRST_OFFER);
    guint n_points = tw_scale_info(chooser->scale)->n_points;
    if (chooser->rule != TW_CHOOSE_REVEALING)
        return 2 * n_points - MIN(unseen, 2 * n_points);
    return unseen < MAX_UNSEEN ? OFFERS_A_CHOICE : 1;
}

static void fill_row(const TwChooser *self, const Entry *entry, double row[MAX_COLUMNS])
{
    row[0] = 1;
    for (guint i = 1; i < self->n_columns; i++)
        row[i] = entry->eeg_case->n_terms > 0 ? tw_cue_value(self->scale, i - 1, entry->eeg_case->terms) : 0;
}

static void note_shown(TwChooser *self, Entry *entry)
{
    if (entry->n_shown++ == 0) {
        double row[MAX_COLUMNS];
        fill_row(self, entry, row);
        cblas_dger(CblasRowMajor, (int)self->n_columns, (int)self->n_columns, 1, row, 1, row, 1, self->gram,
                   (int)self->n_columns);
    }
    self->recent[self->n_shown % RECENT] = entry;
    entry->last_shown = self->n_shown++;
}

void tw_chooser_note_shown(TwChooser *chooser, const char *id)
{
    Entry *entry = g_hash_table_lookup(chooser->by_id, id);
    if (entry)
        note_shown(chooser, entry);
}

void tw_chooser_note_score(TwChooser *chooser, const char *id, gboolean mistake)
{
    Entry *entry = g_hash_table_lookup(chooser->by_id, id);
    if (!entry)
        return;
    entry->n_scored++;
    entry->erred |= mistake;
    entry->n_right = mistake ? 0 : entry->n_right + 1;
}

void tw_chooser_withdraw(TwChooser *chooser, const char *id)
{
    Entry *entry = g_hash_table_lookup(chooser->by_id, id);
    if (entry)
        entry->withdrawn = TRUE;
}

void tw_chooser_start_afresh(TwChooser *chooser)
{
    chooser->first_repeatable = chooser->last_repeat = chooser->last_check = chooser->n_shown;
}

static gboolean is_repeatable(const TwChooser *self, const Entry *entry)
{
    return !entry->withdrawn && entry->n_scored > 0 && entry->n_scored >= entry->n_shown &&
           entry->last_shown >= self->first_repeatable;
}

/* The mistake that is longest overdue. */
static Entry *find_spaced(const TwChooser *self)
{
    Entry *best = NULL;
    int earliest = self->n_shown;
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = self->entries->pdata[i];
        if (!is_repeatable(self, entry) || !entry->erred || entry->n_right >= G_N_ELEMENTS(SPACINGS))
            continue;
        int due = entry->last_shown + SPACINGS[entry->n_right];
        if (due < earliest) {
            earliest = due;
            best = entry;
        }
    }
    return best;
}

/* Any case seen once and not lately, right or wrong: choosing by the result would bias self-agreement. */
static Entry *find_check(TwChooser *self)
{
    Entry *chosen = NULL;
    guint n_found = 0;
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = self->entries->pdata[i];
        if (is_repeatable(self, entry) && entry->n_shown == 1 &&
            self->n_shown - entry->last_shown >= CHECK_AFTER &&
            gsl_rng_uniform_int(self->random, ++n_found) == 0)
            chosen = entry;
    }
    return chosen;
}

static Entry *find_repeat(TwChooser *self, TwShowing *showing)
{
    /* The jitter keeps a trainee from counting their way to the next repeat. */
    int jitter = (int)gsl_rng_uniform_int(self->random, 4);
    if (self->n_shown < FIRST_REPEAT || self->n_shown - self->last_repeat < REPEAT_EVERY + jitter)
        return NULL;
    Entry *entry = self->n_shown - self->last_check >= CHECK_EVERY ? find_check(self) : NULL;
    *showing = entry ? TW_SHOWING_CHECK : TW_SHOWING_SPACED;
    if (entry)
        self->last_check = self->n_shown;
    else if (self->rule == TW_CHOOSE_REVEALING)
        entry = find_spaced(self);
    if (entry)
        self->last_repeat = self->n_shown;
    return entry;
}

/* x'(X'X)^-1 x, from the Cholesky factor of X'X. */
static double leverage(const TwChooser *self, const double *factor, const Entry *entry)
{
    double row[MAX_COLUMNS];
    int n = (int)self->n_columns;
    fill_row(self, entry, row);
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, factor, n, row, 1);
    return cblas_ddot(n, row, 1, row, 1);
}

/* How far scores follow an opinion here: near the scale's ends every rater gives the same. */
static double responsiveness(TwScale scale, const Entry *entry)
{
    double opinion = entry->standard;
    if (!isfinite(opinion))
        return 1;
    if (opinion == entry->eeg_case->engine_score)
        opinion = entry->eeg_case->engine_unbounded;
    double noise = tw_scale_info(scale)->noise;
    return tw_scale_expected(scale, opinion + 0.5, noise) - tw_scale_expected(scale, opinion - 0.5, noise);
}

/* Below 1 for a point of the scale that has had more than its share. */
static double balance(const TwChooser *self, const Entry *entry, double strictness)
{
    guint n_points = tw_scale_info(self->scale)->n_points;
    double least = INFINITY;
    for (guint i = 0; i < n_points; i++)
        least = fmin(least, self->per_point[i]);
    if (!isfinite(entry->standard))
        return 0.5;
    double excess = self->per_point[tw_scale_round(self->scale, entry->standard) - 1] - least;
    return pow(1 + excess, -strictness);
}

/* Below 1 for a record just seen, whose feedback would hint at the answer. */
static double variety(const TwChooser *self, const Entry *entry)
{
    for (guint i = 0; i < RECENT; i++)
        if (self->recent[i] && entry->eeg_case->record &&
            g_strcmp0(self->recent[i]->eeg_case->record, entry->eeg_case->record) == 0)
            return 0.25;
    return 1;
}

static double merit(TwChooser *self, const double *factor, const Entry *entry)
{
    double chance = gsl_rng_uniform_pos(self->random);
    if (self->rule == TW_CHOOSE_RANDOMLY)
        return chance;
    if (self->rule == TW_CHOOSE_EVENLY)
        return chance * balance(self, entry, 2) * variety(self, entry);
    /* A little chance gives two trainees with the same recordings different sessions. */
    return (1 + 0.1 * chance) * leverage(self, factor, entry) * responsiveness(self->scale, entry) *
           balance(self, entry, 0.3) * variety(self, entry);
}

static Entry *find_unseen(TwChooser *self)
{
    double factor[MAX_COLUMNS * MAX_COLUMNS];
    memcpy(factor, self->gram, sizeof factor);
    gsl_matrix_view view = gsl_matrix_view_array(factor, self->n_columns, self->n_columns);
    gsl_linalg_cholesky_decomp1(&view.matrix);

    Entry *best = NULL;
    double most = 0;
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = self->entries->pdata[i];
        if (!is_unseen(entry))
            continue;
        double value = merit(self, factor, entry);
        if (!best || value > most) {
            most = value;
            best = entry;
        }
    }
    if (best && isfinite(best->standard))
        self->per_point[tw_scale_round(self->scale, best->standard) - 1]++;
    return best;
}

TwCase *tw_chooser_next(TwChooser *chooser, gboolean allow_repeats, TwShowing *showing)
{
    Entry *entry = allow_repeats && chooser->n_chosen > 0 ? find_repeat(chooser, showing) : NULL;
    if (!entry) {
        *showing = TW_SHOWING_FIRST;
        entry = find_unseen(chooser);
    }
    if (!entry)
        return NULL;
    chooser->n_chosen++;
    note_shown(chooser, entry);
    return tw_case_copy(entry->eeg_case);
}

static int compare_times(gconstpointer a, gconstpointer b)
{
    double difference = (*(TwCase *const *)a)->time_s - (*(TwCase *const *)b)->time_s;
    return (difference > 0) - (difference < 0);
}

GPtrArray *tw_chooser_siblings(const TwChooser *chooser, const TwCase *eeg_case)
{
    GPtrArray *siblings = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free);
    for (guint i = 0; i < chooser->entries->len; i++) {
        const Entry *entry = chooser->entries->pdata[i];
        if (is_unseen(entry) && g_strcmp0(entry->eeg_case->record, eeg_case->record) == 0 &&
            g_strcmp0(entry->eeg_case->channel, eeg_case->channel) == 0)
            g_ptr_array_add(siblings, tw_case_copy(entry->eeg_case));
    }
    g_ptr_array_sort(siblings, compare_times);
    return siblings;
}

TwCase *tw_chooser_contrast(const TwChooser *chooser, const TwCase *eeg_case, double standard, int wanted,
                            gboolean *unseen)
{
    const Entry *best = NULL;
    double least = INFINITY;
    for (guint i = 0; i < chooser->entries->len; i++) {
        const Entry *entry = chooser->entries->pdata[i];
        double towards = (entry->standard - standard) * (wanted > standard ? 1 : -1);
        gboolean waiting = entry->n_shown > entry->n_scored;
        if (entry->withdrawn || waiting || !(towards >= 0.75) ||
            tw_scale_round(chooser->scale, entry->standard) == tw_scale_round(chooser->scale, standard))
            continue;
        double distance = 0;
        for (guint term = 0; term < MIN(eeg_case->n_terms, entry->eeg_case->n_terms); term++)
            distance = hypot(distance, entry->eeg_case->terms[term] - eeg_case->terms[term]);
        distance +=
            3 * abs(tw_scale_round(chooser->scale, entry->standard) - wanted) + (entry->n_scored == 0);
        if (distance < least) {
            least = distance;
            best = entry;
        }
    }
    *unseen = best && best->n_scored == 0;
    return best ? tw_case_copy(best->eeg_case) : NULL;
}
