/* The reader's own montages, kept with the settings. Every TwTraceSettings hears of a change. */
#pragma once

#include "montage/montage.h"

/* An array that owns its TwMontage. */
GPtrArray *tw_own_montages_load(void);
/* Adds it, or replaces the one with its id. A montage that could not be read back is refused. */
gboolean tw_own_montages_put(const TwMontage *montage, GError **error);
void tw_own_montages_remove(const char *id);
