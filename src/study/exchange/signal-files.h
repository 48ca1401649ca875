/* A recording's signals, written for other programs. */
#pragma once

#include "montage/derivation.h"
#include "recording/edf-writer.h"

#define TW_SIGNAL_FILE_EXTENSIONS "edf bdf csv"

/* EDF+, BDF+ or CSV by the extension, unfiltered and replaced atomically. `derivations` is NULL for the
 * signals as recorded. Of `options`, `bdf` is ignored, and a CSV heeds only the span. */
gboolean tw_signals_save(TwRecording *recording, GPtrArray *derivations, const char *path,
                         TwEdfOptions options, GPtrArray *warnings, const TwProgress *progress,
                         GError **error);
