/* What Progress shows of one trainee, read from the study and worked out on a worker. */
#pragma once

#include "render/raters/profile-figures.h"
#include "study/profile/trainee.h"

typedef struct {
    TwStudy *study;
    char *rater; /* the study’s first, when none is given */
    TwProfileBy by;
    guint span; /* how many of the latest cases make a profile; 0 for all */

    GStrv raters; /* those of the study, and `rater` */
    TwTrainee *trainees[TW_N_SCALES];
    GArray *profiled[TW_N_SCALES];          /* the observations within the span */
    TwProfileFigures *figures[TW_N_SCALES]; /* NULL where no score has a standard */
    GArray *calls;                          /* TwDrillCall */
    gint64 latest_us;                       /* of the rater's last score, in any exercise */
    TwTask latest_task;
} TwStanding;

TwStanding *tw_standing_new(TwStudy *study, const char *rater, TwProfileBy by, guint span);
gboolean tw_standing_load(TwStanding *standing, GError **error);
TwStanding *tw_standing_ref(TwStanding *standing);
void tw_standing_unref(TwStanding *standing);
