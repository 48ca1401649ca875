/* What each file of commands/ is built on. commands/ied-score.c defines `const TwCommand
 * tw_command_ied_score`. */
#pragma once

#include "formats/json.h"
#include "runtime/progress.h"

typedef struct {
    const char *const *arguments; /* those that are not options, ending in NULL */
    guint n_arguments;
    /* With --json, an open object to add members to, which is printed afterwards unless it is empty and the
     * command failed, or the command has set this to NULL. Otherwise NULL: print for people, with g_print().
     */
    JsonBuilder *json;
    GPtrArray *warnings;        /* printed on standard error, and added to the JSON as "warnings" */
    const TwProgress *progress; /* a bar on a terminal */
} TwCall;

typedef enum { TW_LAST_IS_READ, TW_LAST_IS_WRITTEN, TW_LAST_IS_NEW_RECORDING } TwLastArgument;

typedef struct {
    const char *name;      /* "ied score" */
    const char *arguments; /* "EVENTS.csv" */
    const char *summary;   /* one line, marked with N_() */
    guint min_arguments, max_arguments;
    const GOptionEntry *options; /* may be NULL; G_OPTION_ARG_DOUBLE accepts finite numbers only */
    /* An error in the domain G_OPTION_ERROR exits with 2, any other with 1. */
    gboolean (*run)(TwCall *call, GError **error);
    TwLastArgument last_argument; /* see outputs.h */
} TwCommand;

/* Sets an error about bad usage and returns FALSE. */
gboolean tw_bad_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
