/* A study: cases, raters, scores, sessions and marks in one SQLite file. A pack is a study too.
 *
 * One TwStudy may be used from any thread, and several programs may have one file open. Each call that writes
 * is on disk when it returns, unless a transaction is open. Every message names the file.
 * Calls that list return an array that owns its elements, or NULL on failure. */
#pragma once

#include <gio/gio.h>

#define TW_STUDY_EXTENSION ".tracewise"
#define TW_PACK_EXTENSION ".twpack"

/* Ids are 32 hex digits, drawn from content or at random, so that they hold in every study. "" is no id. */
#define TW_ID_SIZE 33

typedef struct TwStudy TwStudy;

/* An existing study or pack. One that is damaged, or from a newer release, is refused untouched. */
TwStudy *tw_study_open(const char *path, GError **error);
/* A new, empty study; a file that exists is refused. */
TwStudy *tw_study_create(const char *path, GError **error);
/* The one under the user's data folder, made on first use. */
TwStudy *tw_study_open_default(GError **error);

TwStudy *tw_study_ref(TwStudy *study);
void tw_study_unref(TwStudy *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwStudy, tw_study_unref)

const char *tw_study_path(const TwStudy *study); /* absolute */
/* The file's name without its folder and extension. */
char *tw_study_title(const TwStudy *study);
/* Whether the file begins as a study or pack does, whatever its name. */
gboolean tw_file_is_study(const char *path);

/* What a pack was handed out for. */
typedef enum {
    TW_PURPOSE_OWN,      /* no pack: the user's own study */
    TW_PURPOSE_PRACTICE, /* cases with their standard */
    TW_PURPOSE_TEST,     /* cases without answers */
    TW_PURPOSE_PANEL,    /* one phase of a panel study, without answers */
} TwPurpose;

const char *tw_purpose_id(TwPurpose purpose); /* "practice" */
gboolean tw_purpose_from_id(const char *id, TwPurpose *purpose);

TwPurpose tw_study_purpose(const TwStudy *study);
/* A test or panel pack: it holds no standard, and none is to be computed or shown for its cases. */
gboolean tw_study_is_blind(const TwStudy *study);

/* Refuses a pack, for what only its educator does: adding cases, merging, handing out. */
gboolean tw_study_check_own(const TwStudy *study, GError **error);

/* All or nothing. Other threads wait until it ends, so do slow work before it. Transactions nest.
 * Freeing one that is not committed undoes it; both happen on the thread that began it. */
typedef struct TwTransaction TwTransaction;
TwTransaction *tw_study_begin(TwStudy *study, GError **error);
gboolean tw_transaction_commit(TwTransaction *transaction, GError **error);
void tw_transaction_free(TwTransaction *transaction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwTransaction, tw_transaction_free)

void tw_id_random(char id[TW_ID_SIZE]);
void tw_id_from_text(char id[TW_ID_SIZE], const char *text);
