/* The cases of a normal-or-abnormal drill, and the trainee's answers. */
#pragma once

#include "analysis/screening/opinion.h"
#include "stats/roc.h"
#include "study/store/study.h"

#define TW_DRILL_LENGTH 10

typedef struct {
    TwRecording *recording;
    double start_s;        /* of a clean page */
    gboolean abnormal;     /* as simulated, or as the recording's labels table has it; never by the model */
    char *explanation;     /* translated */
    TwOpinion *opinion;    /* the built-in model's; may be NULL */
    double age_years;      /* NAN when unknown */
    int answer;            /* 0 normal, 1 abnormal, -1 not given yet */
    char *recipe, *digest; /* one of the two, by which the study knows the case */
} TwDrillCase;

/* TwDrillCase: simulated people or, with a `study`, its recordings that are labelled normal or abnormal.
 * Without any of those it fails with G_IO_ERROR_NOT_FOUND. */
GPtrArray *tw_drill_new(TwStudy *study, guint32 seed, const TwProgress *progress, GError **error);

/* Of the answers given. */
TwConfusion tw_drill_tally(const GPtrArray *cases);
char *tw_drill_describe_total(TwConfusion tally); /* "7 of 10 right" */
char *tw_drill_describe_errors(TwConfusion tally);
