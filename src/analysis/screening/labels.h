/* Recordings with a label each: a table with the columns file, label, age and subject, or a tree of folders.
 */
#pragma once

#include <gio/gio.h>

#define TW_LABEL_NORMAL "normal"
#define TW_LABEL_ABNORMAL "abnormal"
#define TW_LABELS_MAX_RECORDINGS 100000
#define TW_LABELS_MAX_AGE_YEARS 125

typedef struct {
    char *path;       /* may not exist: that shows when it is opened */
    char *label;      /* in lower case */
    double age_years; /* NAN when unknown */
    guint subject;    /* shared by one person's recordings; numbered from 0 */
} TwLabelled;

typedef struct {
    char *name; /* of the source, for people: "ward/labels.csv" */
    guint count;
    TwLabelled *items;
} TwLabels;

/* `path` is a table, a folder that holds labels.csv, or a folder whose recordings lie at any depth below
 * folders named for their labels (normal/, abnormal/). Rows without a label are left out, with a warning. */
TwLabels *tw_labels_load(const char *path, GPtrArray *warnings, GError **error);
/* A table in memory, as if it lay at `path`. */
TwLabels *tw_labels_parse(GBytes *bytes, const char *path, GPtrArray *warnings, GError **error);
void tw_labels_free(TwLabels *labels);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwLabels, tw_labels_free)

/* The distinct labels, sorted. */
GStrv tw_labels_distinct(const TwLabels *labels);
/* A label as TwLabelled holds it. */
char *tw_label_normalize(const char *label);
