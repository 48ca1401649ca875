/* Whole files in, and files out that are replaced atomically. Every message names the file. */
#pragma once

#include <gio/gio.h>

#define TW_MIB ((gsize)1 << 20)
#define TW_JSON_MAX_BYTES (64 * TW_MIB)

/* Refuses a file above `max_bytes` without reading it. */
GBytes *tw_file_read(const char *path, gsize max_bytes, GError **error);

gboolean tw_file_write(const char *path, gconstpointer data, gsize length, GError **error);

/* For writers that need a path: write to the draft, then commit. Freeing an uncommitted draft removes it. */
typedef struct TwDraft TwDraft;
TwDraft *tw_draft_new(const char *path, GError **error);
const char *tw_draft_path(const TwDraft *draft);
gboolean tw_draft_commit(TwDraft *draft, GError **error);
void tw_draft_free(TwDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwDraft, tw_draft_free)

/* Whether the name ends in `extension` (".pdf"), in any letter case. */
gboolean tw_file_has_extension(const char *path, const char *extension);

/* Whether both paths lead to one existing file. */
gboolean tw_file_is_same(const char *path, const char *other);

/* Sets an error from an errno value, and returns FALSE. */
gboolean tw_file_fail(const char *path, int code, GError **error);
