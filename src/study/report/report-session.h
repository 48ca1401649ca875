/* A trainee's run of the report exercise. All of it is in the study, so it resumes at the same case. */
#pragma once

#include "analysis/report/report.h"
#include "study/store/scores.h"
#include "study/store/sessions.h"

#define TW_REPORT_TEST_CASES 5

/* One case, with the engine's report by the built-in criteria. */
typedef struct {
    TwCase *eeg_case;
    TwRecording *recording;
    TwReport *report;
} TwReportCase;

void tw_report_case_free(TwReportCase *report_case);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwReportCase, tw_report_case_free)

/* The rater's unfinished session in this mode, or else a new one. */
TwStoredSession *tw_report_session_resume(TwStudy *study, const char *rater, TwSessionMode mode,
                                          GError **error);

/* The case after `n_done` answers: simulated, or the study's recording that the rater has reported on least.
 */
TwReportCase *tw_report_case_next(TwStudy *study, const TwStoredSession *session, guint n_done,
                                  gboolean own_recordings, const TwProgress *progress, GError **error);
TwReportCase *tw_report_case_open(TwStudy *study, const char *case_id, const TwProgress *progress,
                                  GError **error);

/* Stores the case, with the engine's grades, and the trainee's `report` on it. */
gboolean tw_report_session_answer(TwStudy *study, const TwStoredSession *session,
                                  const TwReportCase *report_case, const TwReport *report, double response_s,
                                  GError **error);

/* Reads a score's `answer` or a case's `detail`, settled. FALSE when it holds no grades. */
gboolean tw_report_stored_grades(const char *text, const TwCriteria *criteria, TwGrades *grades);
