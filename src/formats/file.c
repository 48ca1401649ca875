#include "formats/file.h"

#include "runtime/warnings.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

struct TwDraft {
    char *path;   /* as the caller named it, for messages */
    char *target; /* behind any symbolic link */
    char *draft;  /* NULL once committed */
};

gboolean tw_file_fail(const char *path, int code, GError **error)
{
    g_autofree char *name = g_utf8_make_valid(path, -1);
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code), "%s: %s.", name, g_strerror(code));
    return FALSE;
}

GBytes *tw_file_read(const char *path, gsize max_bytes, GError **error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        tw_file_fail(path, errno, error);
        return NULL;
    }
    /* Read in pieces, since a pipe does not tell its size. */
    struct stat status;
    gboolean too_large = fstat(fileno(file), &status) == 0 && (guint64)status.st_size > max_bytes;
    g_autoptr(GString) content = g_string_new(NULL);
    char piece[16384];
    for (gsize n; !too_large && (n = fread(piece, 1, sizeof piece, file)) > 0;
         too_large = content->len > max_bytes)
        g_string_append_len(content, piece, (gssize)n);
    int code = ferror(file) ? errno : 0;
    fclose(file);

    if (code) {
        tw_file_fail(path, code, error);
        return NULL;
    }
    if (too_large) {
        g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);
        tw_refuse(error, _("%s: the file is larger than the limit of %s."), path, limit);
        return NULL;
    }
    return g_string_free_to_bytes(g_steal_pointer(&content));
}

gboolean tw_file_write(const char *path, gconstpointer data, gsize length, GError **error)
{
    g_autoptr(TwDraft) draft = tw_draft_new(path, error);
    if (!draft)
        return FALSE;
    FILE *file = fopen(draft->draft, "wbe");
    if (!file)
        return tw_file_fail(path, errno, error);
    int code = length > 0 && fwrite(data, 1, length, file) != length ? errno : 0;
    if (fclose(file) != 0 && !code)
        code = errno;
    return code ? tw_file_fail(path, code, error) : tw_draft_commit(draft, error);
}

TwDraft *tw_draft_new(const char *path, GError **error)
{
    struct stat status;
    gboolean exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
        tw_refuse(error, _("%s: only an ordinary file can be replaced."), path);
        return NULL;
    }
    if (exists && access(path, W_OK) != 0) {
        tw_file_fail(path, errno, error);
        return NULL;
    }
    char real[PATH_MAX];
    g_autofree char *target = g_strdup(realpath(path, real) ? real : path);
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *name = g_build_filename(folder, ".tracewise-draft-XXXXXX", NULL);
    int fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, exists ? (int)(status.st_mode & 0777) | 0600 : 0666);
    if (fd < 0) {
        tw_file_fail(path, errno, error);
        return NULL;
    }
    close(fd);
    TwDraft *draft = g_new(TwDraft, 1);
    *draft = (TwDraft){g_strdup(path), g_steal_pointer(&target), g_steal_pointer(&name)};
    return draft;
}

const char *tw_draft_path(const TwDraft *draft)
{
    return draft->draft;
}

static int flush_to_disk(const char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int code = fsync(fd) == 0 || errno == EINVAL ? 0 : errno;
    close(fd);
    return code;
}

gboolean tw_draft_commit(TwDraft *draft, GError **error)
{
    int code = flush_to_disk(draft->draft);
    if (code || g_rename(draft->draft, draft->target) != 0)
        return tw_file_fail(draft->path, code ? code : errno, error);
    g_clear_pointer(&draft->draft, g_free);
    g_autofree char *folder = g_path_get_dirname(draft->target);
    flush_to_disk(folder); /* the file is in place even where a folder cannot be flushed */
    return TRUE;
}

void tw_draft_free(TwDraft *draft)
{
    if (draft->draft)
        g_unlink(draft->draft);
    g_free(draft->draft);
    g_free(draft->target);
    g_free(draft->path);
    g_free(draft);
}

gboolean tw_file_has_extension(const char *path, const char *extension)
{
    gsize length = strlen(path), tail = strlen(extension);
    return length >= tail && g_ascii_strcasecmp(path + length - tail, extension) == 0;
}

gboolean tw_file_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return path && other && stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}
