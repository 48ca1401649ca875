/* The recordings that a study knows. They are known by digest, so a moved file is found again. */
#pragma once

#include "recording/recording.h"
#include "study/store/study.h"

typedef struct {
    char *digest;
    char *name; /* the file's name; NULL in a pack */
    char *path; /* where it was last seen; NULL in a pack */
    double duration_s;
    TwCorrection correction; /* gain 1 and no bad electrode until set */
    double position_s;       /* where the reader left it */
} TwKnownRecording;

void tw_known_recording_free(TwKnownRecording *known);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwKnownRecording, tw_known_recording_free)

/* Notes the recording and where it now lies, and returns its digest. Writes only if that is news. */
char *tw_study_add_recording(TwStudy *study, TwRecording *recording, GError **error);
/* The same for one whose digest is at hand. */
gboolean tw_study_place_recording(TwStudy *study, const char *digest, const char *path, double duration_s,
                                  GError **error);
/* G_IO_ERROR_NOT_FOUND when the study does not know it. */
TwKnownRecording *tw_study_get_recording(TwStudy *study, const char *digest, GError **error);
/* TwKnownRecording, by name. */
GPtrArray *tw_study_list_recordings(TwStudy *study, GError **error);

gboolean tw_study_set_correction(TwStudy *study, const char *digest, TwCorrection correction, GError **error);
gboolean tw_study_set_position(TwStudy *study, const char *digest, double position_s, GError **error);

/* Opens it with its correction. A file that has moved is looked for in its old folder, below the study's
 * folder and beside the other recordings; G_IO_ERROR_NOT_FOUND, naming it, when it is in none of them. */
TwRecording *tw_study_open_recording(TwStudy *study, const char *digest, GError **error);
/* Looks through files and folders, a list ending in NULL, for recordings that the study knows. */
gboolean tw_study_find_recordings(TwStudy *study, const char *const *paths, guint *n_found,
                                  const TwProgress *progress, GError **error);

/* Anything else that a view keeps about a recording, under a key such as "report". NULL for none. */
char *tw_study_get_note(TwStudy *study, const char *digest, const char *key);
gboolean tw_study_set_note(TwStudy *study, const char *digest, const char *key, const char *text,
                           GError **error);
