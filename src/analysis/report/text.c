#include "analysis/report/text.h"

#include "analysis/segments/epoch.h"

#include <glib/gi18n.h>
#include <math.h>

#define STARRED_SCORE 2

const char *tw_verdict_phrase(const TwVerdict *verdict)
{
    static const char *const phrases[TW_N_SCORES] = {N_("Normal record"), N_("Mildly abnormal record"),
                                                     N_("Moderately abnormal record"),
                                                     N_("Markedly abnormal record")};
    if (verdict->grade == 0 && verdict->incomplete)
        return N_("Normal record as far as it could be assessed");
    return verdict->grade == TW_NO_GRADE ? N_("The record could not be graded") : phrases[verdict->grade];
}

static const char *words_in(const TwWording *wording, TwLanguage language)
{
    return wording->words[language] ? wording->words[language]
                                    : tw_phrase(language, wording->words[TW_ENGLISH]);
}

static char *number_text(double value, int decimals, const char *unit)
{
    char format[] = {'%', '.', '0' + decimals, 'f', 0}, digits[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strconcat(g_ascii_formatd(digits, sizeof digits, format, value),
                       *unit && *unit != '%' ? " " : "", unit, NULL);
}

static char *site_text(const TwItemGrade *site, const TwCriteria *criteria, TwLanguage language)
{
    if (!site->electrodes)
        return g_strdup("");
    const TwRegion *region =
        site->status == TW_ASSESSED ? tw_criteria_region(criteria, site->electrodes) : NULL;
    if (region)
        return g_strdup(words_in(&region->term, language));
    g_autofree char *names = tw_electrodes_join(site->electrodes, ", ");
    /* Translators: fills {region} in a finding. Keep the names in braces as they are. */
    return tw_phrase_fill(language, N_("at {electrodes}"), "electrodes", names, NULL);
}

char *tw_item_finding(const TwGrades *grades, TwItem item, const TwCriteria *criteria, TwLanguage language)
{
    /* Translators: fills {side} in a finding. */
    static const char *const sides[] = {N_("on the left"), N_("on the right"), N_("on one side")};
    const TwItemGrade *grade = &grades->items[item];
    TwItemKind kind = tw_item_info(item)->kind;
    if (grade->status != TW_ASSESSED || grade->score == 0 || kind == TW_KIND_ELECTRODES)
        return NULL;
    g_autofree char *site =
        kind == TW_KIND_DURATION ? site_text(grade + 1, criteria, language) : g_strdup("");
    g_autofree char *hz = number_text(grade->value, 1, "Hz");
    g_autofree char *frequency = isnan(grade->value) ? g_strdup("") : g_strconcat("(", hz, ")", NULL);
    return tw_phrase_fill(TW_ENGLISH, words_in(&criteria->items[item].terms[grade->score], language), "side",
                          tw_phrase(language, sides[grade->side]), "region", site, "frequency", frequency,
                          NULL);
}

/* NULL when there are none. */
static char *list_findings(const TwReport *report, TwLanguage language)
{
    g_autoptr(GPtrArray) findings = g_ptr_array_new_with_free_func(g_free);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        g_autofree char *finding = tw_item_finding(&report->grades, item, report->criteria, language);
        if (finding)
            g_ptr_array_add(findings,
                            g_strdup_printf("%s(%u) %s",
                                            report->grades.items[item].score >= STARRED_SCORE ? "* " : "",
                                            findings->len + 1, finding));
    }
    char *list = findings->len ? g_strdup(findings->pdata[0]) : NULL;
    for (guint i = 1; i < findings->len; i++) {
        g_autofree char *before = list;
        list = tw_phrase_fill(
            language, i + 1 < findings->len ? N_("{findings}, {next}") : N_("{findings}, and {last}"),
            "findings", before, "next", findings->pdata[i], "last", findings->pdata[i], NULL);
    }
    return list;
}

static char *join_lines(const char *first, const GPtrArray *lines, const char *separator)
{
    GString *text = g_string_new(first);
    for (guint i = 0; i < lines->len; i++)
        g_string_append_printf(text, "%s%s", i ? "\n" : separator, (const char *)lines->pdata[i]);
    return g_string_free(text, FALSE);
}

char *tw_report_text(const TwReport *report, TwLanguage language)
{
    int grade = report->verdict.grade;
    g_autofree char *findings = list_findings(report, language);
    const char *frame = !findings    ? N_("{grade}.")
                        : grade > 0  ? N_("{grade} because of {findings}.")
                        : grade == 0 ? N_("{grade}. Minor findings: {findings}.")
                                     : N_("{grade}. Findings: {findings}.");
    const char *headline = tw_verdict_phrase(&report->verdict);
    g_autofree char *sentence = tw_phrase_fill(language, frame, "grade", tw_phrase(language, headline),
                                               "findings", findings ? findings : "", NULL);
    g_autoptr(GPtrArray) omissions = tw_report_omissions(report, language);
    return join_lines(sentence, omissions, "\n");
}

char *tw_report_display_text(const TwReport *report, TwLanguage language)
{
    g_autofree char *text = tw_report_text(report, language);
    g_autoptr(GRegex) gaps = g_regex_new("(\\*|\\(\\d+\\)) ", 0, 0, NULL);
    return g_regex_replace(gaps, text, -1, 0, "\\1\u00a0", 0, NULL);
}

/* "1–8, 12" for those bits of `items`. */
static char *list_numbers(guint items)
{
    GString *text = g_string_new(NULL);
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        if (!(items & 1U << item))
            continue;
        g_string_append_printf(text, "%s%u", text->len ? ", " : "", item + 1);
        if ((items >> item & 7) == 7) {
            while (items & 2U << item)
                item++;
            g_string_append_printf(text, "–%u", item + 1);
        }
    }
    return g_string_free(text, FALSE);
}

GPtrArray *tw_report_omissions(const TwReport *report, TwLanguage language)
{
    GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
    const TwItemGrade *items = report->grades.items;
    guint told = 0;
    for (TwItem item = 0; item < TW_N_ITEMS; item++) {
        if (items[item].status != TW_NOT_ASSESSED || told & 1U << item)
            continue;
        guint alike = 0;
        for (TwItem other = item; other < TW_N_ITEMS; other++)
            if (items[other].status == TW_NOT_ASSESSED &&
                g_str_equal(items[other].reason, items[item].reason))
                alike |= 1U << other;
        told |= alike;
        g_autofree char *numbers = list_numbers(alike);
        g_ptr_array_add(sentences,
                        tw_phrase_fill(language,
                                       alike == 1U << item ? N_("Item {items} not assessed: {reason}")
                                                           : N_("Items {items} not assessed: {reason}"),
                                       "items", numbers, "reason", tw_phrase(language, items[item].reason),
                                       NULL));
    }
    return sentences;
}

GPtrArray *tw_report_notes(const TwReport *report, TwLanguage language)
{
    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < TW_N_CAUTIONS; i++)
        if (tw_report_cautions(report) & 1U << i)
            g_ptr_array_add(notes, g_strdup(tw_phrase(language, tw_caution_phrase(1U << i))));
    guint overruled = 0;
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        overruled |= report->grades.items[item].overruled << item;
    g_autofree char *numbers = list_numbers(overruled);
    if (overruled)
        g_ptr_array_add(notes, tw_phrase_fill(language, N_("Items graded by the reader: {items}."), "items",
                                              numbers, NULL));
    g_ptr_array_add(
        notes,
        g_strdup(tw_phrase(
            language,
            N_("This report covers the awake background only. It is for teaching and research, not diagnosis."))));
    if (language != TW_ENGLISH)
        g_ptr_array_add(notes, g_strdup(tw_phrase(language, TW_TRANSLATION_NOTICE)));
    return notes;
}

char *tw_report_full_text(const TwReport *report, TwLanguage language)
{
    g_autofree char *text = tw_report_text(report, language);
    g_autoptr(GPtrArray) notes = tw_report_notes(report, language);
    return join_lines(text, notes, "\n\n");
}

char *tw_item_value_text(const TwGrades *grades, TwItem item, TwLanguage language)
{
    const TwItemGrade *grade = &grades->items[item];
    const TwItemInfo *info = tw_item_info(item);
    if (info->kind == TW_KIND_ELECTRODES)
        return grade->electrodes == TW_LATERAL_SET ? g_strdup(tw_phrase(language, N_("All 16")))
                                                   : tw_electrodes_join(grade->electrodes, " ");
    if (isnan(grade->value))
        return g_strdup("");
    if (item == TW_ITEM_EXISTENCE)
        return g_strdup(tw_phrase(language, grade->value ? N_("Present") : N_("Absent")));
    return number_text(grade->value, info->decimals, info->unit);
}

char *tw_item_side_text(const TwReport *report, TwItem item, TwSide side)
{
    const TwMeasurements *measured = report->measured;
    if (!measured || report->grades.items[item].status != TW_ASSESSED)
        return g_strdup("");
    double value = item == TW_ITEM_ORGANIZATION     ? TW_ORGANIZATION_HIGHEST - measured->organization[side]
                   : item == TW_ITEM_FREQUENCY      ? measured->frequency_hz[side]
                   : item == TW_ITEM_AMPLITUDE      ? measured->amplitude_uv[side]
                   : item == TW_ITEM_BETA_AMPLITUDE ? measured->beta_uv[side]
                                                    : NAN;
    return isnan(value) ? g_strdup("")
                        : number_text(value, tw_item_info(item)->decimals, tw_item_info(item)->unit);
}

char *tw_item_grade_text(const TwGrades *grades, TwItem item, const TwCriteria *criteria, TwLanguage language)
{
    const TwItemGrade *grade = &grades->items[item];
    if (grade->status == TW_NOT_ASSESSED)
        return g_strdup(tw_phrase(language, N_("Not assessed")));
    if (tw_item_info(item)->kind == TW_KIND_ELECTRODES)
        return grade->electrodes ? site_text(grade, criteria, language) : g_strdup("–");
    if (grade->status == TW_NOT_APPLICABLE)
        return g_strdup("–");
    static const char *const frames[] = {N_("{grade}, left"), N_("{grade}, right"), "{grade}"};
    return tw_phrase_fill(language, frames[grade->score ? grade->side : TW_MIDLINE], "grade",
                          tw_phrase(language, tw_score_phrase(grade->score)), NULL);
}
