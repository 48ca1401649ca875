/* A whole recording in a strip: events on top, the spectrogram, and times below. */
#pragma once

#include "analysis/overview/spectrogram.h"
#include "render/highlight.h"
#include "render/theme.h"

#define TW_STRIP_HEIGHT 82
#define TW_STRIP_LEFT 70 /* the margins of a usual page */
#define TW_STRIP_RIGHT 46
#define TW_STRIP_TOP 15 /* of the spectrogram */
#define TW_STRIP_BOTTOM 62

/* Columns not yet measured hold NAN. `events` holds TwHighlight. */
void tw_overview_strip_draw(cairo_t *cr, const TwTheme *theme, const TwSpectrogram *spectrogram,
                            const TwSpectrogramColumn *columns, const GArray *events, double width);
