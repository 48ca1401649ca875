/* A matrix, row after row, as NumPy's float32 .npy (version 1.0). The file appears whole or not at all. */
#pragma once

#include <glib.h>

typedef struct TwNpy TwNpy;

TwNpy *tw_npy_begin(const char *path, gsize n_rows, gsize n_columns, GError **error);
/* Each row once, in any order and from any thread. */
gboolean tw_npy_put(TwNpy *npy, gsize first_row, gsize n_rows, const float *values, GError **error);
gboolean tw_npy_commit(TwNpy *npy, GError **error);
void tw_npy_free(TwNpy *npy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwNpy, tw_npy_free)
