/* Marks and a file's annotations as highlights, in the same order. */
#pragma once

#include "recording/annotation.h"
#include "render/highlight.h"

GArray *tw_highlights_from_marks(const GPtrArray *marks);
/* An annotation in the form of an exported mark goes on that mark's channel. */
GArray *tw_highlights_from_annotations(const GArray *annotations);
