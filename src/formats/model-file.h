/* A model file is a JSON object that names its `kind` and format `version`, and carries a checksum. */
#pragma once

#include "formats/json.h"

/* Opens the object; add the model's members to it, then finish. */
JsonBuilder *tw_model_file_begin(const char *kind, int version);
GBytes *tw_model_file_finish(JsonBuilder *json);
/* Ends the text of an object that is still open with its checksum. */
GBytes *tw_model_file_seal(const char *text, gsize length);

/* Refuses a damaged file, another kind, and a version above `newest_version`. `name` opens any message. */
JsonObject *tw_model_file_parse(GBytes *bytes, const char *name, const char *kind, int newest_version,
                                GError **error);
