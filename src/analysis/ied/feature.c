#include "analysis/ied/feature.h"

#include "analysis/ied/measures.h"

#include <glib/gi18n.h>

#define HIGHEST_STEADY_HZ 45

static const struct {
    const char *id, *title;
    guint count;
} families[TW_IED_N_FAMILIES] = {
    {"cue", N_("IFCN cues"), TW_IED_N_CUES},
    {"context", N_("Background and field"), TW_IED_N_CONTEXT},
    {"morphology", N_("Morphology"), TW_IED_N_BANDS *TW_IED_N_OUTLINES},
    {"nleo", N_("Nonlinear energy"), TW_IED_N_LAGS *TW_IED_N_STATISTICS},
    {"dwt", N_("Discrete wavelets"), TW_N_WAVELETS *TW_IED_PER_WAVELET},
    {"dtcwt", N_("Dual-tree wavelets"), TW_N_DUAL_TREES *TW_IED_PER_WAVELET},
    {"energy", N_("Band energy"), TW_IED_N_ENERGIES},
    {"spectrogram", N_("Spectrogram"), TW_IED_N_SPECTRAL},
    {"position", N_("Electrode position"), 4},
    {"raw", N_("Raw waveform"), TW_IED_WINDOW},
};

static const char *const statistics[TW_IED_N_STATISTICS] = {"std", "max", "min", "absmax"};

typedef struct {
    char name[40];
    TwIedFamily family;
    TwIedBand band;
    gboolean steady;
} Feature;

const char *tw_ied_family_id(TwIedFamily family)
{
    return families[family].id;
}
const char *tw_ied_family_title(TwIedFamily family)
{
    return _(families[family].title);
}

guint tw_ied_family_first(TwIedFamily family)
{
    guint first = 0;
    for (TwIedFamily before = 0; before < family; before++)
        first += families[before].count;
    return first;
}

G_GNUC_PRINTF(4, 5)
static Feature *add(GArray *all, TwIedFamily family, gboolean steady, const char *format, ...)
{
    Feature feature = {.family = family, .steady = steady};
    int used = g_snprintf(feature.name, sizeof feature.name, "%s.", families[family].id);
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(feature.name + used, sizeof feature.name - used, format, arguments);
    va_end(arguments);
    g_array_append_val(all, feature);
    return &g_array_index(all, Feature, all->len - 1);
}

static void add_morphology(GArray *all)
{
    static const guint8 edges_hz[TW_IED_N_RHYTHMS + 1] = {0, 4, 8, 12, 32, 128};
    static const char *const rhythms[TW_IED_N_RHYTHMS] = {"delta", "theta", "alpha", "beta", "gamma"};
    static const char *const outlines[TW_IED_N_OUTLINES] = {
        "peak", "rise", "rise_slope", "fall", "fall_slope", "peak_to_peak", "duration", "line_length"};
    for (guint n_rhythms = TW_IED_N_RHYTHMS; n_rhythms >= 1; n_rhythms--)
        for (guint low = 0; low + n_rhythms <= TW_IED_N_RHYTHMS; low++) {
            g_autofree char *band =
                n_rhythms == TW_IED_N_RHYTHMS ? g_strdup("whole")
                : n_rhythms == 1              ? g_strdup(rhythms[low])
                                 : g_strdup_printf("%s_%s", rhythms[low], rhythms[low + n_rhythms - 1]);
            for (guint i = 0; i < TW_IED_N_OUTLINES; i++)
                add(all, TW_IED_FAMILY_MORPHOLOGY, FALSE, "%s.%s", band, outlines[i])->band =
                    (TwIedBand){edges_hz[low], edges_hz[low + n_rhythms]};
        }
}

static void add_wavelet(GArray *all, TwIedFamily family, const TwWavelet *wavelet)
{
    for (guint level = 1; level <= TW_WAVELET_LEVELS; level++)
        for (const char *part = "ad"; *part; part++)
            for (guint i = 0; i < TW_IED_N_STATISTICS; i++)
                add(all, family, level > 2 || *part == 'a', "%s.%c%u.%s", wavelet->name, *part, level,
                    statistics[i]);
}

static void add_spectra(GArray *all)
{
    static const char *const summaries[] = {"mean",
                                            "max",
                                            "max_hz",
                                            "max_s",
                                            "std_over_time",
                                            "std_over_frequency",
                                            "mean_std_over_time",
                                            "mean_std_over_frequency"};
    for (guint8 low = 1; low < 2 * TW_IED_N_EDGES; low += 2)
        for (guint8 high = low + 4; high < 2 * TW_IED_N_EDGES; high += 2)
            add(all, TW_IED_FAMILY_ENERGY, high <= HIGHEST_STEADY_HZ && low < TW_IED_SMOOTH_HZ, "%u_%u", low,
                high)
                ->band = (TwIedBand){low, high};
    for (guint i = 0; i < G_N_ELEMENTS(summaries); i++)
        add(all, TW_IED_FAMILY_SPECTROGRAM, FALSE, "%s", summaries[i]);
    for (guint reach = 1; reach < TW_IED_N_FRAMES; reach++)
        add(all, TW_IED_FAMILY_SPECTROGRAM, FALSE, "near_time.%u", reach);
    for (guint reach = 1; reach < TW_IED_N_BINS; reach++)
        add(all, TW_IED_FAMILY_SPECTROGRAM, FALSE, "near_frequency.%u", reach);
}

static GArray *list_features(void)
{
    static const char *const positions[] = {"anterior", "right", "polar", "lateral"};
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Feature));
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++)
        add(all, TW_IED_FAMILY_CUE, TRUE, "%s", tw_ied_cue_id(cue));
    for (TwIedMeasure measure = 0; measure < TW_IED_N_MEASURES; measure++)
        add(all, TW_IED_FAMILY_CONTEXT, TRUE, "%s", tw_ied_measure_name(measure));
    add_morphology(all);
    for (guint i = 0; i < TW_IED_N_LAGS * TW_IED_N_STATISTICS; i++)
        add(all, TW_IED_FAMILY_NLEO, TRUE, "k%u.%s", i / TW_IED_N_STATISTICS + 1,
            statistics[i % TW_IED_N_STATISTICS]);
    for (guint i = 0; i < TW_N_WAVELETS; i++)
        add_wavelet(all, TW_IED_FAMILY_DWT, tw_wavelet(i));
    for (guint i = 0; i < TW_N_DUAL_TREES; i++)
        add_wavelet(all, TW_IED_FAMILY_DTCWT, tw_dual_tree(i));
    add_spectra(all);
    for (guint i = 0; i < G_N_ELEMENTS(positions); i++)
        add(all, TW_IED_FAMILY_POSITION, TRUE, "%s", positions[i]);
    for (guint i = 0; i < TW_IED_WINDOW; i++)
        add(all, TW_IED_FAMILY_RAW, TRUE, "%u", i);
    g_assert(all->len == tw_ied_family_first(TW_IED_N_FAMILIES));
    return all;
}

static const Feature *feature_at(guint feature)
{
    static GArray *all;
    static gsize listed;
    if (g_once_init_enter(&listed)) {
        all = list_features();
        g_once_init_leave(&listed, 1);
    }
    return &g_array_index(all, Feature, feature);
}

const char *tw_ied_feature_name(guint feature)
{
    return feature_at(feature)->name;
}
TwIedFamily tw_ied_feature_family(guint feature)
{
    return feature_at(feature)->family;
}
TwIedBand tw_ied_feature_band(guint feature)
{
    return feature_at(feature)->band;
}

int tw_ied_feature_find(const char *name)
{
    const Feature *all = feature_at(0);
    for (guint i = 0, count = tw_ied_family_first(TW_IED_N_FAMILIES); i < count; i++)
        if (strcmp(all[i].name, name) == 0)
            return (int)i;
    return -1;
}

GArray *tw_ied_features_of(guint wanted, gboolean steady)
{
    GArray *features = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0, count = tw_ied_family_first(TW_IED_N_FAMILIES); i < count; i++)
        if (wanted & TW_IED_FAMILY_BIT(feature_at(i)->family) && (!steady || feature_at(i)->steady))
            g_array_append_val(features, i);
    return features;
}
