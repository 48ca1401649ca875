/* What every test may use. */
#pragma once

#include "formats/json.h"

/* In place of g_test_init(). */
void tw_test_init(int *argc, char ***argv);

/* Done by tw_test_init(). FALSE where the kernel cannot. */
gboolean tw_test_forbid_network(void);

/* A path below the shared folder beside the checkout. NULL, with the test marked as skipped, when absent. */
char *tw_test_shared(const char *relative);
/* A path below tests/. */
char *tw_test_source(const char *relative);
/* A path in a folder that is removed when the program ends. */
char *tw_test_scratch(const char *name);
/* Writes a scratch file and returns its path. */
char *tw_test_write(const char *name, const char *text);

/* Removes a file, or a folder with all that it holds. */
void tw_test_remove(const char *path);

char *tw_test_cli_path(void);
/* Runs tracewise-cli and returns its exit status. `out` and `err` may be NULL. */
int tw_test_cli(char **out, char **err, ...) G_GNUC_NULL_TERMINATED;
/* Runs it with --json, asserts success, and returns what it printed. */
JsonObject *tw_test_cli_json(const char *first, ...) G_GNUC_NULL_TERMINATED;

#define tw_assert_contains(text, part)                                                                       \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        if (!(text) || !strstr((text), (part)))                                                              \
            g_error("%s: \"%s\" is not in \"%s\"", G_STRLOC, (part), (text) ? (text) : "(null)");            \
    }                                                                                                        \
    G_STMT_END
