/* Steps that the tests of studies share. Each asserts that it succeeds. */
#pragma once

#include "study/exchange/merge.h"
#include "study/exchange/pack.h"

/* All three take the name of a scratch file. */
TwStudy *fixture_new_study(const char *name);
TwStudy *fixture_copy_study(const char *path, const char *name);
TwStudy *fixture_pack(TwStudy *study, TwPurpose purpose, const char *name);

void fixture_copy_file(const char *from, const char *to);
TwMergeSummary fixture_merge(TwStudy *study, TwStudy *pack);
void fixture_score(TwStudy *study, const TwCase *eeg_case, const char *rater, double value);
/* Every row of every table but the study's own id, in a fixed order. */
char *fixture_dump(TwStudy *study);
