/* A gap-free stretch of every channel at 256 Hz, in the forms that events are found and measured on.
 * Samples and cells lie on one grid for the whole recording, so an event measures alike in any block. */
#pragma once

#include "analysis/ied/channels.h"

#define TW_IED_CELL 64       /* samples */
#define TW_IED_CELL_REACH 15 /* cells on each side of an event that make its background */
#define TW_IED_PAD 320       /* mirrored samples before and after each line */

typedef enum {
    TW_IED_RAW,    /* high-passed at 0.5 Hz */
    TW_IED_SMOOTH, /* also low-passed at 36 Hz: free of mains, and the same at any sampling rate */
    TW_IED_SHARP,  /* the smooth line without what lies below 4 Hz */
    TW_IED_N_FORMS
} TwIedForm;

typedef enum {
    TW_IED_LEVEL_MEAN,   /* of the raw line */
    TW_IED_LEVEL_RAW,    /* the rest are RMS values */
    TW_IED_LEVEL_SMOOTH, /* about the cell's own mean */
    TW_IED_LEVEL_SHARP,
    TW_IED_LEVEL_SLOW,
    TW_IED_LEVEL_SLOPE, /* of the smooth line, in uV a sample */
    TW_IED_N_LEVELS
} TwIedLevel;

typedef struct {
    const TwIedChannels *channels;
    gint64 first; /* the recording's sample number of index 0 */
    int count;
    int first_cell_at; /* index at which cell 0 begins */
    int n_cells;
    gsize stride, capacity;
    float *lines, *levels;
    gboolean *dead; /* for each cell: no channel has any signal, as when the amplifier is unplugged */
} TwIedBlock;

/* A block keeps its memory from one read to the next. `channels` must outlive it. */
TwIedBlock *tw_ied_block_new(const TwIedChannels *channels);
void tw_ied_block_free(TwIedBlock *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwIedBlock, tw_ied_block_free)

/* Reads `span` and the context on both sides of it, as far as `run` has it. The run lasts 0.5 s or more. */
gboolean tw_ied_block_read(TwIedBlock *block, TwRecording *recording, TwSpan span, TwSpan run,
                           GError **error);

/* Valid from -TW_IED_WAVE_PEAK to `count` + TW_IED_WAVE_PEAK. */
static inline float *tw_ied_block_line(const TwIedBlock *block, TwIedForm form, guint channel)
{
    return block->lines + ((gsize)channel * TW_IED_N_FORMS + form) * block->stride + TW_IED_PAD;
}

/* A level for each cell. The channel after the last holds the RMS over all searched channels. */
static inline float *tw_ied_block_levels(const TwIedBlock *block, TwIedLevel level, guint channel)
{
    return block->levels + ((gsize)channel * TW_IED_N_LEVELS + level) * block->n_cells;
}

/* Whether a dead cell lies within about a second. */
gboolean tw_ied_block_near_dead(const TwIedBlock *block, int index);

/* The levels of the live cells around `index`, sorted. `sorted` holds 2 * TW_IED_CELL_REACH + 1; returns how
 * many.
 */
int tw_ied_block_surroundings(const TwIedBlock *block, TwIedLevel level, guint channel, int index,
                              float *sorted);
