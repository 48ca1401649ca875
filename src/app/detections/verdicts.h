/* What a reader does with a recording's detections. Verdicts are marks in the study, found again by time. */
#pragma once

#include "analysis/ied/detect.h"
#include "study/store/study.h"

typedef enum { TW_VERDICT_NONE, TW_VERDICT_ACCEPTED, TW_VERDICT_REJECTED } TwVerdict;

typedef struct TwVerdicts TwVerdicts;

/* Without a study (NULL) there are none, and none can be set. */
TwVerdicts *tw_verdicts_load(TwStudy *study, TwRecording *recording);
void tw_verdicts_free(TwVerdicts *verdicts);

TwVerdict tw_verdicts_get(const TwVerdicts *verdicts, const TwIedDetection *detection);
gboolean tw_verdicts_set(TwVerdicts *verdicts, const TwIedDetection *detection, TwVerdict verdict,
                         const char *rater, GError **error);

/* Makes the event a case in Train. */
gboolean tw_send_to_training(TwStudy *study, TwRecording *recording, const TwIedEvent *event,
                             const TwIedModel *model, GError **error);

/* An events table, with the verdicts as labels, which `ied train` reads. */
gboolean tw_detections_save(const char *path, const TwRecording *recording, const GArray *detections,
                            const TwVerdict *verdicts, GError **error);
