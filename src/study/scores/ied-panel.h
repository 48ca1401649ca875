/* A panel to train an IED model on: from an events table, a scores table (long or wide) or a study. */
#pragma once

#include "analysis/ied/training.h"

typedef struct {
    TwIedPanel panel; /* points into the rest */
    GArray *events;
    guint *recordings;
    double *scores;
} TwLoadedPanel;

/* Of a study's raters, only those marked expert count if any is; imported labels count as one more. */
TwLoadedPanel *tw_ied_panel_load(const char *path, GPtrArray *warnings, const TwProgress *progress,
                                 GError **error);
void tw_loaded_panel_free(TwLoadedPanel *loaded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwLoadedPanel, tw_loaded_panel_free)
