/* How much a study may hold. */
#pragma once

#include "study/store/study.h"

/* For what adds in bulk, before it commits. */
gboolean tw_study_check_room(TwStudy *study, GError **error);
/* For a file being opened. It may hold twice as much, so that scoring on in a full study never locks it. */
gboolean tw_study_check_size(TwStudy *study, GError **error);
