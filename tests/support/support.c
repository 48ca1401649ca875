#include "support/support.h"

#include "runtime/runtime.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/wait.h>

static char *scratch_folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    return remove(path);
}

void tw_test_remove(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void remove_scratch(void)
{
    tw_test_remove(scratch_folder);
}

void tw_test_init(int *argc, char ***argv)
{
    scratch_folder = g_dir_make_tmp("tracewise-test-XXXXXX", NULL);
    g_assert_nonnull(scratch_folder);
    atexit(remove_scratch);
    /* The user's own study and settings stay out of reach. */
    g_autofree char *data = tw_test_scratch("user-data"), *config = tw_test_scratch("user-config");
    g_setenv("XDG_DATA_HOME", data, TRUE);
    g_setenv("XDG_CONFIG_HOME", config, TRUE);
    g_setenv("G_DEBUG", "fatal-warnings", TRUE); /* for the programs that tests start */
    tw_test_forbid_network();
    g_test_init(argc, argv, NULL);
    tw_runtime_init();
}

char *tw_test_shared(const char *relative)
{
    g_autofree char *path = g_build_filename(g_getenv("TRACEWISE_SHARED") ?: "../shared", relative, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return g_canonicalize_filename(path, NULL);
    g_test_skip_printf("../shared/%s is absent", relative);
    return NULL;
}

char *tw_test_source(const char *relative)
{
    return g_test_build_filename(G_TEST_DIST, relative, NULL);
}

char *tw_test_scratch(const char *name)
{
    return g_build_filename(scratch_folder, name, NULL);
}

char *tw_test_write(const char *name, const char *text)
{
    char *path = tw_test_scratch(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
    return path;
}

char *tw_test_cli_path(void)
{
    return g_test_build_filename(G_TEST_BUILT, "..", "tracewise-cli", NULL);
}

static int run_cli(char **out, char **err, const char *first, va_list rest, const char *last)
{
    g_autofree char *program = tw_test_cli_path();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, program);
    for (const char *word = first; word; word = va_arg(rest, const char *))
        g_strv_builder_add(builder, word);
    if (last)
        g_strv_builder_add(builder, last);
    g_auto(GStrv) argv = g_strv_builder_end(builder);

    g_autofree char *printed = NULL, *complained = NULL;
    g_autoptr(GError) error = NULL;
    int status;
    g_spawn_sync(NULL, argv, NULL, G_SPAWN_DEFAULT, NULL, NULL, &printed, &complained, &status, &error);
    g_assert_no_error(error);
    /* A sanitizer's report exits with 1, like an honest refusal. */
    if (!WIFEXITED(status) || strstr(complained, "Sanitizer") || strstr(complained, "runtime error:"))
        g_error("tracewise-cli %s crashed: %s", first, complained);
    if (out)
        *out = g_steal_pointer(&printed);
    if (err)
        *err = g_steal_pointer(&complained);
    return WEXITSTATUS(status);
}

int tw_test_cli(char **out, char **err, ...)
{
    va_list words;
    va_start(words, err);
    const char *first = va_arg(words, const char *);
    int status = run_cli(out, err, first, words, NULL);
    va_end(words);
    return status;
}

JsonObject *tw_test_cli_json(const char *first, ...)
{
    g_autofree char *out = NULL, *err = NULL;
    va_list words;
    va_start(words, first);
    int status = run_cli(&out, &err, first, words, "--json");
    va_end(words);
    if (status != 0)
        g_error("tracewise-cli %s exited with %d: %s", first, status, err);
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonNode) root = json_from_string(out, &error);
    g_assert_no_error(error);
    return json_node_dup_object(root);
}
