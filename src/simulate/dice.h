/* Random numbers that can be had at any place in a recording without drawing all those before (SplitMix64,
 * Steele et al. 2014). Draw once a statement: C leaves the order within an expression open. */
#pragma once

#include "simulate/ramp.h"

#include <glib.h>
#include <math.h>

/* Stored scenes depend on these values. */
typedef enum {
    TW_STREAM_BACKGROUND = 1,
    TW_STREAM_DOMINANT,
    TW_STREAM_SKIRT,
    TW_STREAM_BETA,
    TW_STREAM_DROWSY_THETA,
    TW_STREAM_SPINDLES,
    TW_STREAM_SWEAT,
    TW_STREAM_MU,
    TW_STREAM_HEART,
    TW_STREAM_TENSION,
    TW_STREAM_MAINS,
    TW_STREAM_ROVING_EYES,
    TW_STREAM_SHAPE,
    TW_STREAM_FIELD,
    TW_STREAM_RECURRENCE,
    TW_STREAM_EXAMPLE,
    TW_STREAM_CHOICE,
    TW_STREAM_PERSON,
    TW_STREAM_STATE,
    TW_STREAM_ACTIVITY = 100, /* plus its index */
    TW_STREAM_ARTIFACT = 200, /* plus its kind */
} TwStream;

typedef struct {
    guint64 state;
} TwDice;

static inline guint64 tw_dice_bits(TwDice *dice)
{
    guint64 bits = dice->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

/* An independent sequence for each index. */
static inline TwDice tw_dice_branch(TwDice dice, gint64 index)
{
    dice.state ^= (guint64)index * 0xd1342543de82ef95U;
    return (TwDice){tw_dice_bits(&dice)};
}

static inline TwDice tw_dice(guint32 seed, guint stream)
{
    return tw_dice_branch(tw_dice_branch((TwDice){0}, seed), stream);
}

static inline double tw_dice_between(TwDice *dice, double low, double high)
{
    return low + (high - low) * (double)(tw_dice_bits(dice) >> 11) * 0x1p-53;
}

static inline gboolean tw_dice_chance(TwDice *dice, double probability)
{
    return tw_dice_between(dice, 0, 1) < probability;
}

static inline guint tw_dice_below(TwDice *dice, guint count)
{
    return (guint)(tw_dice_bits(dice) % count);
}

/* Bell-shaped with a variance of 1: the sum of four uniform numbers, so never beyond 3.5. */
static inline double tw_dice_normal(TwDice *dice)
{
    guint64 bits = tw_dice_bits(dice);
    int sum = (int)((bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48));
    return (sum - 131070) * (1 / 37837.2);
}

#define TW_WANDER_VARIANCE 0.248

/* A smooth curve between -1 and 1, through a random value at each whole x. */
static inline double tw_dice_wander(TwDice dice, double x)
{
    double knot = floor(x);
    double before = (double)(gint64)tw_dice_branch(dice, (gint64)knot).state * 0x1p-63;
    double after = (double)(gint64)tw_dice_branch(dice, (gint64)knot + 1).state * 0x1p-63;
    return before + (after - before) * tw_ease(x - knot);
}
