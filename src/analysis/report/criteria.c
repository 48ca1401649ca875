#include "analysis/report/criteria.h"

#include "analysis/segments/epoch.h"
#include "formats/file.h"
#include "formats/text.h"
#include "runtime/runtime.h"
#include "runtime/warnings.h"

#include <glib/gi18n.h>
#include <math.h>

#define CRITERIA_VERSION 1
#define AGES_MARK ", ages "
#define REGION_MARK "region "
#define MAX_TERM_BYTES 1000
#define MAX_LINES 5000
#define MAX_WEIGHT 1000

typedef struct {
    GKeyFile *file;
    const char *name;
    TwCriteria *criteria;
    const char *section;
    gboolean broken;   /* the section being read */
    GHashTable *known; /* its keys that have been asked for */
} Reader;

static void complain(Reader *reader, const char *key, const char *problem)
{
    if (!reader->broken)
        tw_warn(reader->criteria->problems, "%s: [%s] %s: %s", reader->name, reader->section, key, problem);
    reader->broken = TRUE;
}

static void begin_section(Reader *reader, const char *section)
{
    reader->section = section;
    reader->broken = FALSE;
    g_hash_table_remove_all(reader->known);
}

/* Returns whether the section is broken. A misspelt key would otherwise change a grade in silence. */
static gboolean end_section(Reader *reader)
{
    g_auto(GStrv) keys = g_key_file_get_keys(reader->file, reader->section, NULL, NULL);
    for (char **key = keys; key && *key; key++)
        if (!g_hash_table_contains(reader->known, *key) && !strchr(*key, '['))
            complain(reader, *key, _("This key is not known."));
    return reader->broken;
}

static char *read_text(Reader *reader, const char *key, gboolean required)
{
    g_hash_table_add(reader->known, g_strdup(key));
    char *text = g_key_file_get_value(reader->file, reader->section, key, NULL);
    if (text && *g_strstrip(text))
        return text;
    g_free(text);
    if (required)
        complain(reader, key, _("This key is missing."));
    return NULL;
}

static gboolean parse_number(char *text, double *value)
{
    char *end = NULL;
    *value = g_ascii_strtod(g_strdelimit(text, ",", '.'), &end);
    return end != text && !*end && isfinite(*value);
}

/* Leaves `value` as it is unless the file has a good one. */
static void read_number(Reader *reader, const char *key, gboolean required, double low, double high,
                        double *value)
{
    g_autofree char *text = read_text(reader, key, required);
    double number = 0;
    if (text && parse_number(text, &number) && number >= low && number <= high) {
        *value = number;
    } else if (text) {
        g_autofree char *problem = g_strdup_printf(_("A number from %g to %g is needed."), low, high);
        complain(reader, key, problem);
    }
}

static TwCondition read_condition(Reader *reader, const char *key)
{
    static const struct {
        const char *sign;
        TwComparison comparison;
    } signs[] = {{"<=", TW_UP_TO}, {"≤", TW_UP_TO}, {">=", TW_FROM},
                 {"≥", TW_FROM},   {"<", TW_BELOW}, {">", TW_ABOVE}};
    g_autofree char *text = read_text(reader, key, FALSE);
    for (guint i = 0; text && i < G_N_ELEMENTS(signs); i++) {
        TwCondition condition = {signs[i].comparison};
        if (g_str_has_prefix(text, signs[i].sign) &&
            parse_number(text + strlen(signs[i].sign), &condition.threshold))
            return condition;
    }
    if (text)
        complain(reader, key, _("One of <, <=, > and >= is needed, and then a number."));
    return (TwCondition){TW_NEVER};
}

static void read_conditions(Reader *reader, TwItemRule *rule)
{
    const TwCondition *before = NULL;
    for (int score = 1; score < TW_N_SCORES; score++) {
        g_autofree char *key = g_strdup_printf("when-%d", score);
        TwCondition *when = &rule->when[score];
        *when = read_condition(reader, key);
        if (when->comparison == TW_NEVER)
            continue;
        gboolean rising = when->comparison >= TW_FROM;
        if (before && (rising != (before->comparison >= TW_FROM) ||
                       (rising ? when->threshold < before->threshold : when->threshold > before->threshold)))
            complain(reader, key, _("The thresholds are out of order."));
        before = when;
    }
    if (!before)
        complain(reader, "when-1", _("This key is missing."));
}

static void read_wording(Reader *reader, const char *key, gboolean required, TwWording *wording)
{
    for (TwLanguage language = 0; language < TW_N_LANGUAGES; language++) {
        g_autofree char *own = g_strdup_printf("%s[%s]", key, tw_language_code(language));
        char *words =
            read_text(reader, language == TW_ENGLISH ? key : own, required && language == TW_ENGLISH);
        if (words && strlen(words) > MAX_TERM_BYTES)
            complain(reader, key, _("The text is too long."));
        wording->words[language] = words;
    }
}

static void read_gates(Reader *reader, TwItem item, TwGates *gates)
{
    TwBand band = tw_item_info(item)->band;
    if (item == TW_ITEM_EXISTENCE) {
        read_number(reader, "from-hz", TRUE, 2, 9, &gates->from_hz);
        read_number(reader, "to-hz", TRUE, 9, 20, &gates->to_hz);
        read_number(reader, "half-width-hz", TRUE, 0.4, 2, &gates->half_width_hz);
        read_number(reader, "least-share", TRUE, 0, 1, &gates->rhythm_share);
        read_number(reader, "least-uv", TRUE, 0, 1000, &gates->rhythm_uv);
    } else if (item == TW_ITEM_EXTENSION) {
        read_number(reader, "kept-share", TRUE, 0, 10, &gates->kept_share);
        read_number(reader, "high-uv", TRUE, 0, 1000, &gates->high_uv);
    } else if (tw_item_info(item)->kind == TW_KIND_DURATION) {
        read_number(reader, "least-uv", TRUE, 0, 1000, &gates->least_uv[band]);
        read_number(reader, "least-share", TRUE, 0, 1, &gates->least_share[band]);
        read_number(reader, "least-percent", FALSE, 0, 100, &gates->least_percent[band]);
    }
}

static void read_item(Reader *reader, TwItem item)
{
    TwItemRule *rule = &reader->criteria->items[item];
    begin_section(reader, tw_item_info(item)->name);
    if (item != TW_ITEM_EXISTENCE && item != TW_ITEM_EXTENSION)
        read_conditions(reader, rule);
    read_gates(reader, item, &reader->criteria->gates);
    for (int score = item == TW_ITEM_EXISTENCE ? 3 : 1; score < TW_N_SCORES; score++) {
        g_autofree char *term = g_strdup_printf("term-%d", score),
                        *weight = g_strdup_printf("weight-%d", score);
        gboolean reachable = rule->when[score].comparison != TW_NEVER || item == TW_ITEM_EXISTENCE ||
                             item == TW_ITEM_EXTENSION;
        read_wording(reader, term, reachable, &rule->terms[score]);
        read_number(reader, weight, rule->terms[score].words[TW_ENGLISH] != NULL, 0, MAX_WEIGHT,
                    &rule->weights[score]);
    }
    rule->broken = end_section(reader);
}

static void read_region(Reader *reader, const char *section, TwRegion *region)
{
    begin_section(reader, section);
    g_autofree char *list = read_text(reader, "electrodes", TRUE),
                    *symmetric = read_text(reader, "symmetric", FALSE);
    g_auto(GStrv) names = g_strsplit_set(list ? list : "", " ,;\t", -1);
    for (char **name = names; *name; name++) {
        TwElectrode electrode = tw_electrode_from_name(*name);
        if (electrode != TW_NO_ELECTRODE && electrode < TW_N_LATERAL)
            region->electrodes |= TW_ELECTRODE_BIT(electrode);
        else if (**name)
            complain(reader, *name, _("This is not one of the 16 electrodes."));
    }
    double at_least = 1, at_most = TW_N_LATERAL;
    read_number(reader, "at-least", TRUE, 1, tw_electrode_count(region->electrodes), &at_least);
    read_number(reader, "at-most", FALSE, at_least, TW_N_LATERAL, &at_most);
    region->at_least = ceil(at_least);
    region->at_most = floor(at_most);
    region->symmetric = symmetric && g_ascii_strcasecmp(symmetric, "true") == 0;
    if (symmetric && !region->symmetric && g_ascii_strcasecmp(symmetric, "false") != 0)
        complain(reader, "symmetric", _("Either true or false is needed."));
    read_wording(reader, "term", TRUE, &region->term);
    reader->criteria->regions_broken |= end_section(reader);
}

static gboolean parse_ages(const char *text, double *youngest, double *oldest)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    return g_strv_length(ends) == 2 && parse_number(g_strstrip(ends[0]), youngest) &&
           parse_number(g_strstrip(ends[1]), oldest) && *youngest <= *oldest;
}

/* Someone of 65 and a half is 65. */
static gboolean is_within(double age_years, double youngest, double oldest)
{
    return age_years >= youngest && floor(age_years) <= oldest;
}

/* Copies the keys of a section for this age over those of the plain section. */
static void apply_age_band(Reader *reader, const char *section)
{
    const char *mark = strstr(section, AGES_MARK);
    g_autofree char *plain = g_strndup(section, mark - section);
    double youngest = 0, oldest = 0;
    begin_section(reader, section);
    if (!parse_ages(mark + strlen(AGES_MARK), &youngest, &oldest) ||
        !g_key_file_has_group(reader->file, plain)) {
        complain(reader, "ages", _("The name of a section and ages such as 25-65 are needed."));
    } else if (is_within(reader->criteria->age_years, youngest, oldest)) {
        reader->criteria->covers_age = TRUE;
        g_auto(GStrv) keys = g_key_file_get_keys(reader->file, section, NULL, NULL);
        for (char **key = keys; *key; key++) {
            g_autofree char *value = g_key_file_get_value(reader->file, section, *key, NULL);
            g_key_file_set_value(reader->file, plain, *key, value);
        }
    }
}

static gboolean read_heading(Reader *reader)
{
    TwCriteria *criteria = reader->criteria;
    begin_section(reader, "criteria");
    double version = 0;
    read_number(reader, "version", TRUE, 1, G_MAXINT, &version);
    if (version > CRITERIA_VERSION)
        complain(reader, "version", _("The file is for a newer version of Tracewise."));
    g_autofree char *ages = read_text(reader, "ages", TRUE);
    if (ages && !parse_ages(ages, &criteria->youngest, &criteria->oldest))
        complain(reader, "ages", _("Ages such as 25-65 are needed."));
    criteria->covers_age = reader->broken || isnan(criteria->age_years) ||
                           is_within(criteria->age_years, criteria->youngest, criteria->oldest);
    end_section(reader);
    return version >= 1 && version <= CRITERIA_VERSION;
}

static gboolean is_fixed_section(const char *section)
{
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        if (g_str_equal(section, tw_item_info(item)->name))
            return TRUE;
    return g_str_equal(section, "criteria") || g_str_equal(section, "total");
}

static void read_sections(Reader *reader)
{
    TwCriteria *criteria = reader->criteria;
    g_auto(GStrv) sections = g_key_file_get_groups(reader->file, NULL);
    for (char **section = sections; *section; section++)
        if (strstr(*section, AGES_MARK))
            apply_age_band(reader, *section);

    begin_section(reader, "total");
    read_conditions(reader, &criteria->total);
    read_number(reader, "decisive-weight", TRUE, 0, MAX_WEIGHT, &criteria->decisive_weight);
    criteria->total.broken = end_section(reader);
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        if (tw_item_info(item)->kind != TW_KIND_ELECTRODES)
            read_item(reader, item);

    criteria->regions_broken = FALSE;
    for (char **section = sections; *section; section++) {
        if (strstr(*section, AGES_MARK) || is_fixed_section(*section))
            continue;
        if (!g_str_has_prefix(*section, REGION_MARK)) {
            tw_warn(criteria->problems, "%s: [%s]: %s", reader->name, *section,
                    _("This section is not known."));
        } else if (criteria->n_regions < TW_CRITERIA_MAX_REGIONS) {
            read_region(reader, *section, &criteria->regions[criteria->n_regions++]);
        } else {
            tw_warn(criteria->problems, _("%s: There are more than %d regions."), reader->name,
                    TW_CRITERIA_MAX_REGIONS);
            criteria->regions_broken = TRUE;
        }
    }
}

static gboolean load_key_file(GKeyFile *file, GBytes *bytes, const char *name, GError **error)
{
    g_autofree char *text = tw_text_decode(bytes, name, error);
    if (!text)
        return FALSE;
    guint n_lines = 0;
    for (const char *end = strchr(text, '\n'); end; end = strchr(end + 1, '\n'))
        n_lines++;
    if (n_lines > MAX_LINES || g_bytes_get_size(bytes) > TW_CRITERIA_MAX_BYTES)
        return tw_refuse(error, "%s: %s", name, _("The text is too long."));
    g_autoptr(GError) cause = NULL;
    if (g_key_file_load_from_data(file, text, -1, G_KEY_FILE_KEEP_TRANSLATIONS, &cause))
        return TRUE;
    g_autofree char *brief = g_utf8_substring(cause->message, 0, MIN(g_utf8_strlen(cause->message, -1), 200));
    return tw_refuse(error, _("%s is not a criteria file: %s"), name, brief);
}

static TwCriteria *parse(GBytes *bytes, const char *name, double age_years, TwGates gates)
{
    TwCriteria *criteria = g_atomic_rc_box_new0(TwCriteria);
    *criteria = (TwCriteria){age_years,
                             NAN,
                             NAN,
                             TRUE,
                             .total.broken = TRUE,
                             .gates = gates,
                             .regions_broken = TRUE,
                             .problems = tw_warnings_new()};
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        criteria->items[item].broken = tw_item_info(item)->kind != TW_KIND_ELECTRODES;

    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GError) error = NULL;
    Reader reader = {file, name, criteria, .known = known};
    if (!load_key_file(file, bytes, name, &error))
        tw_warn(criteria->problems, "%s", error->message);
    else if (read_heading(&reader))
        read_sections(&reader);
    return criteria;
}

GBytes *tw_criteria_builtin_text(void)
{
    return tw_resource_load("report/criteria.ini", NULL);
}

TwCriteria *tw_criteria_parse(GBytes *bytes, const char *name, double age_years)
{
    g_autoptr(TwCriteria) builtin = tw_criteria_load(NULL, NAN, NULL);
    builtin->gates.least_percent[TW_DELTA] = 0; /* optional, so a file may drop it */
    return parse(bytes, name, age_years, builtin->gates);
}

TwCriteria *tw_criteria_load(const char *path, double age_years, GError **error)
{
    g_autoptr(GBytes) bytes =
        path ? tw_file_read(path, TW_CRITERIA_MAX_BYTES, error) : tw_criteria_builtin_text();
    if (!bytes)
        return NULL;
    g_autofree char *name = path ? g_filename_display_name(path) : NULL;
    return path ? tw_criteria_parse(bytes, name, age_years)
                : parse(bytes, "criteria.ini", age_years, (TwGates){0});
}

TwCriteria *tw_criteria_ref(TwCriteria *criteria)
{
    return g_atomic_rc_box_acquire(criteria);
}

static void criteria_clear(gpointer data)
{
    TwCriteria *criteria = data;
    for (TwLanguage language = 0; language < TW_N_LANGUAGES; language++) {
        for (TwItem item = 0; item < TW_N_ITEMS; item++)
            for (int score = 0; score < TW_N_SCORES; score++)
                g_free(criteria->items[item].terms[score].words[language]);
        for (guint i = 0; i < criteria->n_regions; i++)
            g_free(criteria->regions[i].term.words[language]);
    }
    g_ptr_array_unref(criteria->problems);
}

void tw_criteria_unref(TwCriteria *criteria)
{
    g_atomic_rc_box_release_full(criteria, criteria_clear);
}
