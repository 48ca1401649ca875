/* Scenes and transients as JSON, and their limits. Writing and reading back loses nothing. */
#pragma once

#include "formats/json.h"
#include "simulate/scene.h"

#define TW_SIM_MAX_TEXT_BYTES (256 * 1024)

/* Refuses a member outside its limits, naming both. */
gboolean tw_sim_scene_check(const TwSimScene *scene, GError **error);
gboolean tw_sim_transient_check(const TwSimTransient *transient, GError **error);

/* Adds an object under `key`, or to the open array when that is NULL. */
void tw_sim_scene_to_json(const TwSimScene *scene, JsonBuilder *json, const char *key);
void tw_sim_transient_to_json(const TwSimTransient *transient, JsonBuilder *json, const char *key);
char *tw_sim_scene_to_text(const TwSimScene *scene);
/* Adds an array of their names. */
void tw_sim_electrodes_to_json(TwElectrodeSet electrodes, JsonBuilder *json, const char *key);

/* Each checks what it reads. A missing key takes its default; a newer version is refused. */
gboolean tw_sim_scene_from_json(JsonObject *object, TwSimScene *scene, GError **error);
gboolean tw_sim_transient_from_json(JsonObject *object, TwSimTransient *transient, GError **error);
gboolean tw_sim_scene_from_text(const char *text, TwSimScene *scene, GError **error);
gboolean tw_sim_scene_load(const char *path, TwSimScene *scene, GError **error);
