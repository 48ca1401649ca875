#pragma once

#include <glib.h>

/* Writes a matrix, row after row, as NumPy's float32 .npy (version 1.0), atomically. */
gboolean tw_npy_write(const char *path, const float *values, gsize n_rows, gsize n_columns, GError **error);
