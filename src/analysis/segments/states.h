/* When a recording's annotations say that the person was not at rest, awake, with eyes closed. */
#pragma once

#include "analysis/segments/segment.h"

typedef struct {
    TwSpan span;
    TwArtifact artifact;
} TwState;

/* TwState, from TwAnnotation by onset. */
GArray *tw_states_from_annotations(const GArray *annotations);

/* Adds each state's artifact to the segments that it overlaps. `segments` holds TwSegment by time. */
void tw_states_apply(const GArray *states, GArray *segments);
