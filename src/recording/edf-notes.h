/* EDF+ time-stamped annotation lists: "+onset\25duration\24text\24text\24\0". */
#pragma once

#include "recording/annotation.h"

/* The time of the record whose first annotation signal holds these bytes; NAN when they give none. */
double tw_edf_notes_stamp(const char *bytes, gsize length);

/* Adds every text, with `origin_s` taken off its onset. Returns how many lists could not be read. */
guint tw_edf_notes_parse(const char *bytes, gsize length, double origin_s, GArray *annotations);

/* Appends one list with its closing NUL. An empty text makes it a record's time stamp. */
void tw_edf_notes_append(GString *bytes, double onset_s, double duration_s, const char *text);
