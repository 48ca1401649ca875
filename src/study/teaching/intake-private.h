#pragma once

#include "study/teaching/intake.h"
#include "study/teaching/known.h"

/* A case that a table names, with the scores that it gives it. */
typedef struct {
    TwScale scale;
    double time_s;
    char *channel;
    double sum, sum_of_squares;
    guint n_scores;
    char *table;
    guint line;
} TwListed;

/* A recording to be added. */
typedef struct {
    char *path;
    char *collection;
    TwKnown *known;
    GArray *listed; /* TwListed */
} TwIncoming;

typedef struct {
    GPtrArray *recordings; /* TwIncoming */
    GHashTable *by_path;
    const char *collection; /* that recordings join as they are found */
} TwIncomingSet;

TwIncomingSet *tw_incoming_gather(const char *const *paths, TwScale scale, TwIntake *report);
void tw_incoming_free(TwIncomingSet *set);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIncomingSet, tw_incoming_free)

/* The making of one recording's cases. */
typedef struct {
    TwStudy *study;
    const TwEngine *engine;
    const TwIncoming *incoming;
    TwRecording *recording;
    const char *digest, *name;
    GPtrArray *cases; /* TwCase */
    guint n_contradicted;
    GPtrArray *problems;
} TwHarvest;

/* On failure, `cases` holds those made so far. */
gboolean tw_harvest(TwHarvest *harvest, const TwProgress *progress, GError **error);
