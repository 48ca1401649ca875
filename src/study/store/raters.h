/* Raters are known by name, whatever its letter case and spacing. Scoring under a new name adds the rater. */
#pragma once

#include "study/store/study.h"

typedef struct {
    char *name;
    gboolean expert; /* counts towards the panel's standard */
} TwRater;

/* What all spellings of one name share. */
char *tw_rater_key(const char *name);
gboolean tw_rater_equal(const char *name, const char *other);

gboolean tw_study_add_rater(TwStudy *study, const char *name, GError **error);
gboolean tw_study_set_expert(TwStudy *study, const char *name, gboolean expert, GError **error);
/* TwRater, by name. */
GPtrArray *tw_study_list_raters(TwStudy *study, GError **error);
