/* A group of raters whose linear AC2 is kept up as members come and go. Items rated by the same raters are
 * summed into one block beforehand, so with no rating missing a step does not depend on the number of items.
 */
#pragma once

#include "stats/agreement.h"

typedef struct TwRaterGroup TwRaterGroup;

/* Empty. There must be two categories or more. */
TwRaterGroup *tw_rater_group_new(const TwRatings *ratings);
void tw_rater_group_free(TwRaterGroup *group);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TwRaterGroup, tw_rater_group_free)

/* A byte for each rater: 1 for a member, else 0. */
const guint8 *tw_rater_group_members(const TwRaterGroup *group);
/* The AC2 if this rater joined, or as a member left. NAN when no item would have two ratings. */
double tw_rater_group_try(const TwRaterGroup *group, guint rater);
void tw_rater_group_toggle(TwRaterGroup *group, guint rater);
/* The same for a depth-first walk: leaving restores the sums as they were, so no rounding builds up. */
double tw_rater_group_enter(TwRaterGroup *group, guint rater);
void tw_rater_group_leave(TwRaterGroup *group, guint rater);

/* About how many operations it takes to try every rater once. */
double tw_rater_group_cost(const TwRaterGroup *group);
