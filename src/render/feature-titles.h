/* The IED features in a reader's words. */
#pragma once

#include <glib.h>

/* Translated: "Crest at 4–8 Hz (wavelet db4)" for "dwt.db4.d5.max". An unknown name is given back. */
char *tw_feature_title(const char *name);
