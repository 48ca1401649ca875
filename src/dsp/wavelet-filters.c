#include "dsp/wavelet.h"
#include "formats/json.h"
#include "runtime/runtime.h"

#include <math.h>

static int read_taps(JsonObject *object, const char *key, float *taps)
{
    JsonArray *array = json_object_get_array_member(object, key);
    for (guint i = 0; i < json_array_get_length(array); i++)
        taps[i] = (float)json_array_get_double_element(array, i);
    return (int)json_array_get_length(array);
}

/* The two filters in a row must be zero at every second sample but the middle one. */
static gboolean reconstructs(const TwWavelet *wavelet)
{
    int middle = wavelet->n_taps - 1;
    for (int at = middle % 2; at <= 2 * middle; at += 2) {
        double sum = 0;
        for (int i = MAX(0, at - middle); i <= MIN(at, middle); i++)
            sum += (double)wavelet->analysis[i] * wavelet->synthesis[at - i];
        if (fabs(sum - (at == middle)) > 1e-6)
            return FALSE;
    }
    return TRUE;
}

static const TwWavelet *all_filters(void)
{
    static TwWavelet filters[TW_N_WAVELETS + TW_N_DUAL_TREES];
    static gsize loaded;
    if (g_once_init_enter(&loaded)) {
        g_autoptr(GBytes) bytes = tw_resource_load("wavelets/filters.json", NULL);
        g_autoptr(JsonObject) root = tw_json_parse(bytes, "filters.json", NULL);
        for (guint i = 0; i < G_N_ELEMENTS(filters); i++) {
            gboolean discrete = i < TW_N_WAVELETS;
            JsonArray *list = json_object_get_array_member(root, discrete ? "discrete" : "q_shift");
            JsonObject *object = json_array_get_object_element(list, discrete ? i : i - TW_N_WAVELETS);
            g_strlcpy(filters[i].name, json_object_get_string_member(object, "name"), sizeof filters[i].name);
            filters[i].n_taps = read_taps(object, "analysis", filters[i].analysis);
            if (discrete)
                read_taps(object, "synthesis", filters[i].synthesis);
            filters[i].reconstructs = !discrete || reconstructs(&filters[i]);
        }
        g_once_init_leave(&loaded, 1);
    }
    return filters;
}

const TwWavelet *tw_wavelet(guint index)
{
    return &all_filters()[index];
}
const TwWavelet *tw_dual_tree(guint index)
{
    return &all_filters()[TW_N_WAVELETS + index];
}
