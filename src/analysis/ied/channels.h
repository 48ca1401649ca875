/* The channels on which a recording's events are measured: its electrodes against their average or, in a file
 * without them, its EEG signals as recorded. */
#pragma once

#include "analysis/ied/event.h"
#include "montage/derivation.h"

#define TW_IED_MAX_CHANNELS 64

typedef struct {
    char name[TW_IED_NAME_SIZE];
    TwElectrode electrode, second; /* `second` for a ready-made pair */
    gboolean averaged;             /* measured against the average */
    gboolean in_average;
    gboolean searched; /* by detection: not an ear, a bad electrode or a signal that was only asked for */
    gboolean placed;
    double x, y;        /* -1 to 1: to the right ear, and to the nose */
    guint64 neighbours; /* a bit for each channel */
} TwIedChannel;

typedef struct {
    guint count;
    gboolean averaged;
    TwIedChannel at[TW_IED_MAX_CHANNELS];
    GPtrArray *signals; /* the TwDerivation to read for each */
} TwIedChannels;

TwIedChannels *tw_ied_channels_new(const TwRecording *recording, GError **error);
void tw_ied_channels_free(TwIedChannels *channels);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIedChannels, tw_ied_channels_free)

/* The channels that `name` may mean, as bits; all the searched ones for NULL or "". A signal that is not yet
 * among them is added. 0 with an error when there is none. */
guint64 tw_ied_channels_match(TwIedChannels *channels, const TwRecording *recording, const char *name,
                              GError **error);
