/* A montage names chains of derivations; it belongs to no recording. */
#pragma once

#include "montage/derivation.h"

#define TW_MONTAGE_DEFAULT "longitudinal"
#define TW_MONTAGE_AS_RECORDED "recorded"

typedef struct {
    char *id;
    char *title;       /* translated, for a built-in one */
    GPtrArray *chains; /* of GStrv, derivation names; empty for "as recorded" */
} TwMontage;

TwMontage *tw_montage_new(const char *id, const char *title);
void tw_montage_add_chain(TwMontage *montage, const char *const *names);
void tw_montage_free(TwMontage *montage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwMontage, tw_montage_free)

/* In menu order: longitudinal, transverse, hatband, ear, cz, average, tcp, laplacian, recorded. */
const GPtrArray *tw_montages_builtin(void);
const TwMontage *tw_montage_find(const char *id); /* a built-in one, or NULL */

/* Montages as JSON, the same for built-in and users' own. The array owns its TwMontage. */
GPtrArray *tw_montages_parse(GBytes *bytes, const char *name, GError **error);
char *tw_montages_to_text(const GPtrArray *montages);

/* The lines that this recording can give, followed by its ECG; empty when it can give none of the montage.
 * The names of the others are added to `missing`, which may be NULL. */
GPtrArray *tw_montage_resolve(const TwMontage *montage, const TwRecording *recording, GPtrArray *missing);

/* `wanted`, unless the recording holds only ready-made pairs or gives too few of its lines: then "as
 * recorded". */
const TwMontage *tw_montage_for_opening(const TwMontage *wanted, const TwRecording *recording);
