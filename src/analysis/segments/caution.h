/* What a reader should know before trusting a result. These stay flags until they are shown, since a report
 * may be written in another language than the program's. */
#pragma once

#include <glib.h>

typedef enum {
    TW_CAUTION_FEW_SEGMENTS = 1 << 0,
    TW_CAUTION_NONE_CLEAN = 1 << 1,
    TW_CAUTION_EYES_OPEN = 1 << 2,
    TW_CAUTION_DROWSY = 1 << 3,
    TW_CAUTION_OWN_REFERENCE = 1 << 4,
    TW_CAUTION_BIPOLAR = 1 << 5,
    TW_CAUTION_ELECTRODES = 1 << 6,
    TW_CAUTION_STEADY_LINE = 1 << 7,
    TW_CAUTION_LOW_VOLTAGE = 1 << 8,
    TW_CAUTION_AGE = 1 << 9,
    TW_CAUTION_INCOMPLETE = 1 << 10,
    TW_CAUTION_REFERENCE = 1 << 11,
    TW_CAUTION_REREFERENCED = 1 << 12,
    TW_CAUTION_LINE_REMOVED = 1 << 13,
    TW_CAUTION_FAULTY_EAR = 1 << 14,
} TwCaution;

#define TW_N_CAUTIONS 15

const char *tw_caution_phrase(TwCaution caution); /* in English, to be translated */
void tw_cautions_warn(guint cautions, GPtrArray *warnings);
