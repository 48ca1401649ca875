/* Finds the signals of a case: in its file, in an excerpt, or from its recipe. */
#include "study/store/cases.h"

#include "simulate/plant.h"
#include "simulate/scene-json.h"
#include "study/store/excerpts.h"
#include "study/store/recordings.h"

#include <glib/gi18n.h>
#include <math.h>

#define PLANTED_CONTEXT_S 15.0

static TwRecording *open_simulated(const TwCase *eeg_case, GError **error)
{
    TwSimScene scene;
    return tw_sim_scene_from_text(eeg_case->recipe, &scene, error) ? tw_simulate(&scene, error) : NULL;
}

static TwRecording *open_planted(TwRecording *background, const TwCase *eeg_case, double *time_s,
                                 GError **error)
{
    g_autoptr(GBytes) recipe = g_bytes_new(eeg_case->recipe, strlen(eeg_case->recipe));
    g_autoptr(JsonObject) object = tw_json_parse(recipe, eeg_case->id, error);
    TwSimTransient transient;
    if (!object || !tw_sim_transient_from_json(object, &transient, error))
        return NULL;
    double start_s = fmax(floor(eeg_case->time_s - PLANTED_CONTEXT_S), 0);
    double end_s = fmin(eeg_case->time_s + PLANTED_CONTEXT_S, tw_recording_duration_s(background));
    transient.time_s -= start_s;
    *time_s -= start_s;
    return tw_sim_plant(background, start_s, end_s - start_s, &transient, 1, NULL, error);
}

void tw_case_reader_clear(TwCaseReader *reader)
{
    g_clear_pointer(&reader->digest, g_free);
    g_clear_pointer(&reader->recording, tw_recording_unref);
}

static gboolean turn_to(TwCaseReader *reader, const char *digest,
                        TwRecording *(*open)(TwStudy *, const char *, GError **), GError **error)
{
    if (reader->recording && g_str_equal(reader->digest, digest))
        return TRUE;
    tw_case_reader_clear(reader);
    reader->digest = g_strdup(digest);
    reader->recording = open(reader->study, digest, error);
    return reader->recording != NULL;
}

TwRecording *tw_case_reader_open(TwCaseReader *reader, const TwCase *eeg_case, double *time_s, GError **error)
{
    *time_s = isfinite(eeg_case->time_s) ? eeg_case->time_s : 0;
    g_autofree char *excerpt = tw_study_find_excerpt(reader->study, eeg_case->id, time_s);
    if (excerpt)
        return turn_to(reader, excerpt, tw_study_open_excerpt, error) ? tw_recording_ref(reader->recording)
                                                                      : NULL;
    gboolean has_recipe = eeg_case->recipe && eeg_case->recipe[0] != TW_RECIPE_WITHHELD;
    if (eeg_case->origin == TW_ORIGIN_SIMULATED && has_recipe)
        return open_simulated(eeg_case, error);
    if (eeg_case->origin == TW_ORIGIN_REAL && eeg_case->recording)
        return turn_to(reader, eeg_case->recording, tw_study_open_recording, error)
                   ? tw_recording_ref(reader->recording)
                   : NULL;
    if (eeg_case->origin == TW_ORIGIN_PLANTED && eeg_case->recording && has_recipe)
        return turn_to(reader, eeg_case->recording, tw_study_open_recording, error)
                   ? open_planted(reader->recording, eeg_case, time_s, error)
                   : NULL;
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, _("This case came without its traces."));
    return NULL;
}

TwRecording *tw_study_open_case(TwStudy *study, const TwCase *eeg_case, double *time_s, GError **error)
{
    g_auto(TwCaseReader) reader = {study};
    return tw_case_reader_open(&reader, eeg_case, time_s, error);
}
