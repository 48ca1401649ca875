#include "recording/annotation.h"

static void clear_annotation(gpointer annotation)
{
    g_free(((TwAnnotation *)annotation)->text);
}

GArray *tw_annotations_new(void)
{
    GArray *annotations = g_array_new(FALSE, FALSE, sizeof(TwAnnotation));
    g_array_set_clear_func(annotations, clear_annotation);
    return annotations;
}

void tw_annotations_add(GArray *annotations, double onset_s, double duration_s, const char *text)
{
    TwAnnotation annotation = {onset_s, duration_s, g_strdup(text)};
    g_array_append_val(annotations, annotation);
}

static int compare_onsets(gconstpointer a, gconstpointer b)
{
    double first = ((const TwAnnotation *)a)->onset_s, second = ((const TwAnnotation *)b)->onset_s;
    return (first > second) - (first < second);
}

void tw_annotations_sort(GArray *annotations)
{
    g_array_sort(annotations, compare_onsets);
}
