#pragma once

#include <glib.h>

typedef struct {
    double onset_s;    /* from the first sample; may lie outside the signal */
    double duration_s; /* 0 when none is given */
    char *text;        /* UTF-8 */
} TwAnnotation;

/* An array of TwAnnotation that owns the texts. */
GArray *tw_annotations_new(void);
void tw_annotations_add(GArray *annotations, double onset_s, double duration_s, const char *text);
void tw_annotations_sort(GArray *annotations);
