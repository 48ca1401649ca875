#include "formats/npy.h"

#include "formats/file.h"

#include <errno.h>
#include <stdio.h>

#define HEADER_SIZE 128
#define PREAMBLE_SIZE 10

gboolean tw_npy_write(const char *path, const float *values, gsize n_rows, gsize n_columns, GError **error)
{
    g_autoptr(TwDraft) draft = tw_draft_new(path, error);
    if (!draft)
        return FALSE;
    static const guint8 preamble[PREAMBLE_SIZE] = {
        0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_SIZE - PREAMBLE_SIZE, 0};
    g_autofree char *layout =
        g_strdup_printf("{'descr': '%cf4', 'fortran_order': False, 'shape': (%zu, %zu), }",
                        G_BYTE_ORDER == G_LITTLE_ENDIAN ? '<' : '>', n_rows, n_columns);
    FILE *file = fopen(tw_draft_path(draft), "wb");
    gboolean written = file && fwrite(preamble, sizeof preamble, 1, file) == 1 &&
                       fprintf(file, "%-*s\n", HEADER_SIZE - PREAMBLE_SIZE - 1, layout) > 0 &&
                       fwrite(values, n_columns * sizeof *values, n_rows, file) == n_rows;
    if ((file && fclose(file) != 0) || !written) {
        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(errno), "%s: %s", path, g_strerror(errno));
        return FALSE;
    }
    return tw_draft_commit(draft, error);
}
