#include "formats/npy.h"

#include "formats/file.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define HEADER_SIZE 128
#define PREAMBLE_SIZE 10

struct TwNpy {
    char *path;
    TwDraft *draft;
    int fd;
    gsize row_bytes;
};

static gboolean write_at(TwNpy *npy, gsize offset, gconstpointer data, gsize length, GError **error)
{
    for (gsize done = 0; done < length;) {
        gssize n = pwrite(npy->fd, (const char *)data + done, length - done, (off_t)(offset + done));
        if (n < 0 && errno != EINTR)
            return tw_file_fail(npy->path, errno, error);
        done += MAX(n, 0);
    }
    return TRUE;
}

TwNpy *tw_npy_begin(const char *path, gsize n_rows, gsize n_columns, GError **error)
{
    TwDraft *draft = tw_draft_new(path, error);
    if (!draft)
        return NULL;
    g_autoptr(TwNpy) npy = g_new(TwNpy, 1);
    *npy = (TwNpy){g_strdup(path), draft, -1, n_columns * sizeof(float)};
    npy->fd = open(tw_draft_path(draft), O_WRONLY | O_CLOEXEC);
    if (npy->fd < 0) {
        tw_file_fail(path, errno, error);
        return NULL;
    }
    char header[HEADER_SIZE + 1] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_SIZE - PREAMBLE_SIZE, 0};
    g_autofree char *layout =
        g_strdup_printf("{'descr': '%cf4', 'fortran_order': False, 'shape': (%zu, %zu), }",
                        G_BYTE_ORDER == G_LITTLE_ENDIAN ? '<' : '>', n_rows, n_columns);
    g_snprintf(header + PREAMBLE_SIZE, sizeof header - PREAMBLE_SIZE, "%-*s\n",
               HEADER_SIZE - PREAMBLE_SIZE - 1, layout);
    return write_at(npy, 0, header, HEADER_SIZE, error) ? g_steal_pointer(&npy) : NULL;
}

gboolean tw_npy_put(TwNpy *npy, gsize first_row, gsize n_rows, const float *values, GError **error)
{
    gsize offset = HEADER_SIZE + first_row * npy->row_bytes, length = n_rows * npy->row_bytes;
    if (!write_at(npy, offset, values, length, error))
        return FALSE;
    /* Only a hint: the disk works while the next rows are computed, and the commit has little to wait for. */
    sync_file_range(npy->fd, (off_t)offset, (off_t)length, SYNC_FILE_RANGE_WRITE);
    return TRUE;
}

gboolean tw_npy_commit(TwNpy *npy, GError **error)
{
    return fsync(npy->fd) == 0 || errno == EINVAL ? tw_draft_commit(npy->draft, error)
                                                  : tw_file_fail(npy->path, errno, error);
}

void tw_npy_free(TwNpy *npy)
{
    if (npy->fd >= 0)
        close(npy->fd);
    tw_draft_free(npy->draft);
    g_free(npy->path);
    g_free(npy);
}
