/* A session is one rater's run of cases. It is stored so that it resumes after a restart. */
#pragma once

#include "study/store/cases.h"

/* The numbers are stored. */
typedef enum { TW_MODE_PRACTICE, TW_MODE_TEST, TW_N_MODES } TwSessionMode;

typedef struct {
    char id[TW_ID_SIZE];
    char *rater;
    TwTask task;
    TwSessionMode mode;
    gint64 started_us; /* since 1970 */
    gboolean finished;
    char *state; /* JSON, for whoever runs the session; may be NULL */
} TwStoredSession;

void tw_stored_session_free(TwStoredSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwStoredSession, tw_stored_session_free)

/* Adds a copy, setting `id` and `started_us` if they are empty, or replaces the session with that id. */
gboolean tw_study_put_session(TwStudy *study, TwStoredSession *session, GError **error);
/* TwStoredSession, the one last written first. `rater` is NULL for everyone. */
GPtrArray *tw_study_list_sessions(TwStudy *study, TwTask task, const char *rater, GError **error);
