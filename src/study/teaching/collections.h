/* A collection is the recordings that were added from one folder, and has its name. */
#pragma once

#include "study/scale.h"
#include "study/store/study.h"

#define TW_COLLECTION_NAME_SIZE 256

typedef struct {
    char name[TW_COLLECTION_NAME_SIZE]; /* "" for all recordings together */
    guint n_recordings;
    guint n_real[TW_N_SCALES], n_planted;
} TwCollection;

/* TwCollection: all recordings together, and then each collection by name. */
GArray *tw_study_list_collections(TwStudy *study);

/* The digests of a collection's recordings, as a set; NULL for the name "". */
GHashTable *tw_collection_members(TwStudy *study, const char *name);

/* The name of the collection that a folder makes, or that a file's folder does. */
char *tw_collection_name_for(const char *path);
/* A recording is in one collection: the last that it was added with. */
gboolean tw_collection_add(TwStudy *study, const char *name, const char *digest, GError **error);
