/* A lesson's figures: simulated, measured and drawn. */
#pragma once

#include "app/lessons/catalogue.h"
#include "render/theme.h"

typedef struct TwIllustration TwIllustration;

/* One for each figure, in an array that owns them. Each seed gives another person. Safe on any thread. */
GPtrArray *tw_illustrations_new(const TwLesson *lesson, guint32 seed, GError **error);

/* The figure's caption, translated, with its score where it stands for a point of a scale. */
const char *tw_illustration_caption(const TwIllustration *illustration);

/* A TwCanvasFunc, whose data is a TwIllustration. */
void tw_illustration_draw(cairo_t *cr, const TwTheme *theme, double width, double height, gpointer data);
