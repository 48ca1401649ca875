#include "recording/label.h"

/* So many signals against one name make it the recording's reference, not one end of a bipolar pair. */
#define MIN_SHARING_REFERENCE 8

static const char *const type_words[] = {"EEG", "POL", "CH", "CHAN", "CHANNEL", NULL};
static const char *const reference_words[] = {"REF", "REFERENCE", "RF",    "R",       "LE",    "LM",  "AV",
                                              "AVG", "AVE",       "AVR",   "AVERAGE", "AR",    "CAR", "AA",
                                              "A12", "A1A2",      "A1+A2", "M1M2",    "M1+M2", "EAR", "EARS",
                                              "G2",  "GND",       "COM",   "CMS",     "ORG",   "EEG", NULL};

/* Matched at the start of any word. */
static const struct {
    TwSignalKind kind;
    const char *const stems[28];
} kinds[] = {
    {TW_SIGNAL_ECG, {"ECG", "EKG"}},
    {TW_SIGNAL_EOG, {"EOG", "VEOG", "HEOG", "LEOG", "REOG", "LOC", "ROC", "EYE", "PG1", "PG2"}},
    {TW_SIGNAL_EMG, {"EMG", "CHIN", "LEG"}},
    {TW_SIGNAL_OTHER, {"STATUS", "TRIG", "EVENT", "MARK",  "MKR",   "STIM",  "PHOT", "DC",   "RESP",
                       "FLOW",   "THOR", "ABD",   "CHEST", "SPO2",  "SAO2",  "OSAT", "PULS", "PLETH",
                       "TEMP",   "SNOR", "IBI",   "BURST", "SUPPR", "ETCO2", "CO2",  "$"}},
};

static gboolean is_number(const char *word)
{
    return word[strspn(word, "0123456789")] == '\0';
}

/* The label's words in capitals, without a leading "EEG", "POL" or channel number. */
static GStrv split_label(const char *label)
{
    g_autofree char *upper = g_ascii_strup(label, -1);
    gboolean glued = g_str_has_prefix(upper, "EEG") && g_ascii_isalpha(upper[3]);
    g_auto(GStrv) parts = g_strsplit_set(upper + (glued ? 3 : 0), " -_:./()[],;\t", -1);
    GPtrArray *words = g_ptr_array_new();
    for (char **part = parts; *part; part++) {
        gboolean numbering = is_number(*part + (g_str_has_prefix(*part, "CH") ? 2 : 0)) && part[1] &&
                             g_ascii_isalpha(part[1][0]);
        if (**part && (words->len > 0 || !(numbering || g_strv_contains(type_words, *part))))
            g_ptr_array_add(words, g_strdup(*part));
    }
    g_ptr_array_add(words, NULL);
    return (GStrv)g_ptr_array_free(words, FALSE);
}

static gboolean find_kind(char **words, TwSignalKind *kind)
{
    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++) {
        for (const char *const *stem = kinds[k].stems; *stem; stem++) {
            for (char **word = words; *word; word++) {
                if (g_str_has_prefix(*word, *stem)) {
                    *kind = kinds[k].kind;
                    return TRUE;
                }
            }
        }
    }
    return FALSE;
}

static guint count_word(GPtrArray *labels, guint position, const char *word)
{
    guint count = 0;
    for (guint i = 0; i < labels->len; i++) {
        char **words = labels->pdata[i];
        count += words[0] && g_strcmp0(words[position], word) == 0;
    }
    return count;
}

/* BioSemi and others number their sockets A1, A2, A3…, C3, F7: these are no places on the head. */
static gboolean names_sockets(GPtrArray *labels)
{
    return count_word(labels, 0, "A3") && count_word(labels, 0, "A4") && count_word(labels, 0, "A5") &&
           !count_word(labels, 0, "FP1") && !count_word(labels, 0, "CZ") && !count_word(labels, 0, "O1");
}

static gboolean is_ear(const char *word)
{
    TwElectrode electrode = tw_electrode_from_name(word);
    return electrode == TW_A1 || electrode == TW_A2;
}

static gboolean is_shared_reference(GPtrArray *labels, const char *word)
{
    guint count = 0;
    for (guint i = 0; i < labels->len; i++) {
        char **words = labels->pdata[i];
        if (words[0] && words[1])
            count += g_str_equal(words[1], word) || (is_ear(word) && is_ear(words[1]));
    }
    return count >= MIN_SHARING_REFERENCE;
}

static void place_signal(TwSignal *signal, char **words, GPtrArray *labels)
{
    TwElectrode first = tw_electrode_from_name(words[0]);
    if (first == TW_NO_ELECTRODE)
        return;
    const char *against = words[1];
    gboolean linked_ears = against && is_ear(against) && words[2] && is_ear(words[2]);
    if (!against || linked_ears || is_number(against) || g_strv_contains(reference_words, against)) {
        signal->electrode = first;
        return;
    }
    TwElectrode second = tw_electrode_from_name(against);
    if (second != TW_NO_ELECTRODE && second != first) {
        signal->pair[0] = first;
        signal->pair[1] = second;
    }
    if (is_shared_reference(labels, against) && !(is_ear(words[0]) && is_ear(against)))
        signal->electrode = first;
}

void tw_labels_interpret(TwSignal *signals, guint count)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint i = 0; i < count; i++)
        g_ptr_array_add(labels, split_label(signals[i].label));
    gboolean sockets = names_sockets(labels);

    for (guint i = 0; i < count; i++) {
        TwSignal *signal = &signals[i];
        char **words = labels->pdata[i];
        signal->electrode = signal->pair[0] = signal->pair[1] = TW_NO_ELECTRODE;
        if (find_kind(words, &signal->kind))
            continue;
        if (!sockets)
            place_signal(signal, words, labels);
        gboolean placed = signal->electrode != TW_NO_ELECTRODE || signal->pair[0] != TW_NO_ELECTRODE;
        gboolean says_eeg = g_ascii_strncasecmp(signal->label, "EEG", 3) == 0;
        gboolean named_voltage = words[0] && g_str_equal(signal->unit, "uV");
        signal->kind = placed || says_eeg || named_voltage ? TW_SIGNAL_EEG : TW_SIGNAL_OTHER;
    }
}

static char *label_key(const char *label)
{
    g_auto(GStrv) words = split_label(label);
    guint count = g_strv_length(words);
    if (count > 1 && g_str_equal(words[count - 1], "REF"))
        g_clear_pointer(&words[count - 1], g_free);
    return g_strjoinv(" ", words);
}

gboolean tw_labels_match(const char *label, const char *other)
{
    g_autofree char *key = label_key(label);
    g_autofree char *other_key = label_key(other);
    return *key && g_str_equal(key, other_key);
}

double tw_unit_in_uv(const char *unit)
{
    static const struct {
        const char *prefix;
        double uv;
    } prefixes[] = {{"", 1e6}, {"m", 1e3}, {"milli", 1e3}, {"u", 1},  {"micro", 1}, {"mu", 1},
                    {"mk", 1}, {"mc", 1},  {"?", 1},       {"??", 1}, {"n", 1e-3},  {"nano", 1e-3}};
    static const char *const cyrillic_uv[] = {"мкВ", "\xec\xea\xc2", NULL};
    static const char *const cyrillic_mv[] = {"мВ", "\xec\xc2", NULL};
    if (g_strv_contains(cyrillic_uv, unit) || g_strv_contains(cyrillic_mv, unit))
        return g_strv_contains(cyrillic_uv, unit) ? 1 : 1e3;

    /* Each code page has its own bytes for the micro sign, and no other prefix needs any beyond ASCII. */
    g_autoptr(GString) plain = g_string_new(NULL);
    for (const char *c = unit; *c; c++) {
        if ((guchar)*c >= 0x80 && !g_str_equal(plain->str, "u"))
            g_string_append_c(plain, 'u');
        else if ((guchar)*c < 0x80 && !strchr(" []().", *c))
            g_string_append_c(plain, g_ascii_tolower(*c));
    }
    for (guint i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if (!g_str_has_prefix(plain->str, prefixes[i].prefix))
            continue;
        const char *rest = plain->str + strlen(prefixes[i].prefix);
        if (*rest && g_str_has_prefix("volts", rest))
            return prefixes[i].uv;
    }
    return 0;
}
