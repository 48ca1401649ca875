/* Runs one analysis over the files and folders of a command line, on all cores. */
#pragma once

#include "cli/command.h"
#include "recording/recording.h"

typedef struct {
    /* Called on any thread. */
    gpointer (*analyse)(TwRecording *recording, gpointer data, GPtrArray *warnings,
                        const TwProgress *progress, GError **error);
    GDestroyNotify free_result;
    void (*add_json)(gconstpointer result, gpointer data, JsonBuilder *json);
    /* `brief` when it is one of many: a single line. */
    void (*print)(gconstpointer result, gpointer data, gboolean brief);
    /* The same number of cells each; `result` is NULL for a file that failed. */
    void (*add_headings)(GString *csv);
    void (*add_cells)(gconstpointer result, gpointer data, GString *csv);
    const char *csv_path; /* may be NULL */
    gpointer data;
    gboolean always_listed;       /* JSON gives `results` for one file too */
    const char *const *null_keys; /* given as null for a file that failed; ends in NULL, and may be NULL */
} TwBatch;

/* Whether the arguments are more than one plain file. */
gboolean tw_batch_is_many(const TwCall *call);

/* One file gives its result as the command's. More give `results`, each with `file`, `warnings` and `error`;
 * a file that fails does not stop the others, but fails the command afterwards. */
gboolean tw_batch_run(const TwBatch *batch, TwCall *call, GError **error);
