/* What the lessons say, and which simulated cases they show. Texts are marked for translation. */
#pragma once

#include "simulate/scene.h"

#define TW_LESSON_MAX_FIGURES 4
#define TW_LESSON_FIRST_SEED 2

typedef enum {
    TW_LAYOUT_PAGES,   /* side by side, or one across the whole width */
    TW_LAYOUT_FIELDS,  /* side by side, each over a head map of its peak */
    TW_LAYOUT_SPECTRA, /* one below the other, each beside its spectrum */
    TW_LAYOUT_SCALE,   /* one page with a wave for each point of the IED scale */
} TwLessonLayout;

typedef struct {
    const char *caption;
    const char *case_name;
    double level;      /* for the lesson's `vary` */
    const char *lines; /* NULL for the lesson's */
} TwLessonFigure;

typedef struct {
    const char *id, *section, *title, *text;
    TwLessonLayout layout;
    const char *lines;                             /* derivations between spaces, and chains between bars */
    void (*vary)(TwSimScene *scene, double level); /* may be NULL */
    TwLessonFigure figures[TW_LESSON_MAX_FIGURES];
    double duration_s, uv_per_mm; /* 0 for the layout's own */
} TwLesson;

guint tw_n_lessons(void);
const TwLesson *tw_lesson(guint index);
int tw_lesson_find(const char *id); /* its index, or -1 */
guint tw_lesson_n_figures(const TwLesson *lesson);
