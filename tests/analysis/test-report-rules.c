/* From grades to words: the paper's tables and examples, and criteria files. */
#include "analysis/report/report-json.h"
#include "analysis/report/text.h"
#include "analysis/segments/epoch.h"
#include "support/support.h"

#include <math.h>

#define ALL "['Fp1','Fp2','F3','F4','C3','C4','P3','P4','O1','O2','F7','F8','T3','T4','T5','T6']"

static TwCriteria *builtin;

/* Apostrophes stand for quotation marks. */
static TwReport *report_of(const char *items, TwCriteria *criteria, GError **error)
{
    g_autofree char *text = g_strdelimit(g_strdup_printf("{'items':[%s]}", items), "'", '"');
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(JsonObject) object = tw_json_parse(bytes, "grades", NULL);
    TwGrades grades;
    return tw_grades_read(object, criteria, &grades, error) ? tw_report_new_from_grades(&grades, criteria)
                                                            : NULL;
}

static void assert_report(const char *items, double total_weight, const char *expected)
{
    g_autoptr(TwReport) report = report_of(items, builtin, NULL);
    g_autofree char *text = tw_report_text(report, TW_ENGLISH);
    g_assert_cmpfloat(report->verdict.total_weight, ==, total_weight);
    g_assert_cmpstr(text, ==, expected);
}

static void test_subjects(void)
{
    assert_report(
        "{'number':1,'score':3},{'number':9,'score':0,'value':14.5},{'number':11,'score':2,'value':15.1},"
        "{'number':12,'electrodes':['Fp1','Fp2','F3','F4','F7','F8','T4','T5','T6','C3','C4','P3','P4','O1','O2']},"
        "{'number':13,'score':3,'electrodes':" ALL "},{'number':15,'score':0,'value':7.6}",
        63,
        "Markedly abnormal record because of * (1) lack of dominant rhythm, * (2) intermittent, rhythmic "
        "and/or irregular θ waves diffusely, and * (3) continuous, rhythmic and/or irregular δ waves diffusely.");
    assert_report(
        "{'number':2,'score':1},{'number':4,'score':0,'value':10.3},{'number':8,'score':1,'value':45.1},"
        "{'number':11,'score':2,'electrodes':" ALL "},{'number':13,'score':2,'electrodes':" ALL "},"
        "{'number':15,'score':1},{'number':16,'score':0,'electrodes':" ALL "}",
        15,
        "Moderately abnormal record because of (1) poorly organized background activity, (2) mild anteriorly "
        "extension of α rhythm, * (3) intermittent, rhythmic and/or irregular θ waves diffusely, * (4) "
        "intermittent, rhythmic and/or irregular δ waves diffusely, and (5) occasional waves of α frequency diffusely.");
}

static void test_wording(void)
{
    assert_report("", 0, "Normal record.");
    assert_report("{'number':4,'value':7}", 5,
                  "Mildly abnormal record because of * (1) slow dominant rhythm (7.0 Hz).");
    assert_report("{'number':4,'score':3}", 8,
                  "Mildly abnormal record because of * (1) markedly slow dominant rhythm.");
    assert_report("{'number':2,'score':3}", 7,
                  "Normal record. Minor findings: * (1) markedly disorganized background activity.");
    assert_report("{'number':7,'score':3,'side':'R'}", 5,
                  "Mildly abnormal record because of * (1) suppression of dominant rhythm on the right.");
    assert_report("{'number':1,'score':3},{'number':3,'score':3},{'number':4,'score':2}", 50,
                  "Markedly abnormal record because of * (1) lack of dominant rhythm.");
    assert_report("{'number':11,'score':1,'electrodes':['O1','T8']}", 2,
                  "Normal record. Minor findings: (1) occasional θ waves at O1, T4.");
    assert_report("{'number':9,'score':null}", 0,
                  "Normal record as far as it could be assessed.\nItem 9 not assessed: No grade was given.");
}

/* Table 1: the last value of one score and the first of the next. */
static void test_thresholds(void)
{
    static const struct {
        int number;
        double before, after;
        int score_before, score_after;
    } edges[] = {
        {2, 0.49, 0.5, 0, 1}, {2, 1.49, 1.5, 1, 2},  {2, 2.49, 2.5, 2, 3}, {3, 0.29, 0.3, 0, 1},
        {3, 0.59, 0.6, 1, 2}, {3, 0.99, 1, 2, 3},    {4, 9, 8.99, 0, 1},   {4, 8.01, 8, 1, 2},
        {4, 6.01, 6, 2, 3},   {5, 0.49, 0.5, 0, 1},  {5, 0.99, 1, 1, 2},   {5, 1.99, 2, 2, 3},
        {6, 99.9, 100, 0, 1}, {6, 129.9, 130, 1, 2}, {7, 49.9, 50, 0, 1},  {7, 59.9, 60, 1, 2},
        {7, 79.9, 80, 2, 3},  {9, 50, 50.1, 0, 1},   {9, 99.9, 100, 1, 2}, {10, 49.9, 50, 0, 1},
        {10, 59.9, 60, 1, 2}, {10, 79.9, 80, 2, 3},  {11, 0, 0.1, 0, 1},   {11, 4.9, 5, 1, 2},
        {11, 49.9, 50, 2, 3}, {13, 0, 0.1, 0, 2},    {13, 49.9, 50, 2, 3}, {15, 9.9, 10, 0, 1},
        {15, 29.9, 30, 1, 2}, {15, 74.9, 75, 2, 3},  {0, 9.9, 10, 0, 1},   {0, 10.9, 11, 1, 2},
        {0, 21.9, 22, 2, 3}, /* Table 2 */
    };
    for (guint i = 0; i < G_N_ELEMENTS(edges); i++) {
        const TwItemRule *rule = edges[i].number ? &builtin->items[edges[i].number - 1] : &builtin->total;
        g_assert_cmpint(tw_rule_score(rule, edges[i].before), ==, edges[i].score_before);
        g_assert_cmpint(tw_rule_score(rule, edges[i].after), ==, edges[i].score_after);
    }
}

static void test_weights(void)
{
    static const double table_3[TW_N_ITEMS][3] = {
        {0, 0, 10}, {2, 4.5, 7}, {2, 3.5, 5}, {2, 5, 8}, {2, 3.5, 5}, {2, 3}, {2, 3.5, 5}, {1, 1.5, 2},
        {2, 3},     {2, 3.5, 5}, {2, 5, 8},   {0},       {2, 5, 8},   {0},    {2, 3, 4}};
    for (TwItem item = 0; item < TW_N_ITEMS; item++)
        for (int score = 1; score < TW_N_SCORES; score++)
            g_assert_cmpfloat(builtin->items[item].weights[score], ==, table_3[item][score - 1]);
}

static TwItemGrade grade_of(TwItem item, double central_uv, double frontal_uv, double polar_uv,
                            double delta_percent)
{
    TwMeasurements measured = {
        .electrodes = TW_LATERAL_SET, .has_rhythm = TRUE, .bands[TW_DELTA].overall_percent = delta_percent};
    for (TwSide side = TW_LEFT; side <= TW_RIGHT; side++) {
        measured.rhythm_uv[TW_O1 + side] = 60;
        measured.rhythm_uv[TW_C3 + side] = central_uv;
        measured.rhythm_uv[TW_F7 + side] = frontal_uv;
        measured.rhythm_uv[TW_FP1 + side] = polar_uv;
    }
    return tw_grades_from_measurements(&measured, builtin).items[item];
}

static void test_gates(void)
{
    g_assert_cmpint(grade_of(TW_ITEM_EXTENSION, 47.9, 60, 60, 0).score, ==, 0);
    g_assert_cmpint(grade_of(TW_ITEM_EXTENSION, 48.1, 47.9, 60, 0).score, ==, 0);
    g_assert_cmpint(grade_of(TW_ITEM_EXTENSION, 48.1, 48.1, 47.9, 0).score, ==, 1);
    g_assert_cmpint(grade_of(TW_ITEM_EXTENSION, 60, 60, 49, 0).score, ==, 2);
    g_assert_cmpint(grade_of(TW_ITEM_EXTENSION, 60, 60, 50, 0).score, ==, 3);
    g_assert_cmpint(grade_of(TW_ITEM_DELTA, 0, 0, 0, 9.9).score, ==, 0);
    g_assert_cmpint(grade_of(TW_ITEM_DELTA, 0, 0, 0, 10).score, ==, 2);
}

static const char *region_of(TwElectrodeSet electrodes)
{
    const TwRegion *region = tw_criteria_region(builtin, electrodes);
    return region ? region->term.words[TW_ENGLISH] : "";
}

/* The fewest electrodes that make each region: without the last it is another. Mirrored, it changes sides. */
static void test_regions(void)
{
    static const char *const regions[][2] = {
        {"Fp1 F3 C3 P3 O1 F7 Fp2 F4 C4 P4 O2 F8", "diffusely"},
        {"Fp1 F3 C3 P3 O1 F7", "more on the left hemisphere"},
        {"Fp2 F4 C4 P4 O2 Fp1 F3 C3 P3 O1 F7", "more on the left hemisphere"},
        {"Fp1 Fp2 F3 F4 F7 F8", "bianteriorly"},
        {"Fp1 Fp2 F3 F4 F7 C3", "anteriorly"},
        {"O1 O2 P3 P4 T5 T6", "posteriorly"},
        {"F3 F4 C3 C4 F7", "on the fronto-central region"},
        {"Fp1 F3 F7 T3", "on the left anterior quadrant"},
        {"O1 P3 T5", "on the left posterior quadrant"},
        {"F7 F8 T3 T4", "on both temporal regions"},
        {"T3 T5", "on the left temporal region"},
        {"C3 P3", "on the left centro-parietal region"},
        {"C3 P4", "on the centro-parietal region"},
        {"Fp1 F3", "on the left frontal region"},
        {"F3 F4", "on the frontal region"},
        {"Fp1 F3 Fp2 F4", "on the frontal region"},
        {"O1 O2", "on the occipital region"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(regions); i++) {
        g_auto(GStrv) names = g_strsplit(regions[i][0], " ", -1);
        TwElectrodeSet set = 0, short_set = 0;
        for (char **name = names; *name; name++) {
            short_set = set;
            set |= TW_ELECTRODE_BIT(tw_electrode_from_name(*name));
        }
        g_autoptr(GString) mirrored = g_string_new(regions[i][1]);
        g_string_replace(mirrored, "left", "right", 0);
        g_assert_cmpstr(region_of(set), ==, regions[i][1]);
        g_assert_cmpstr(region_of(short_set), !=, regions[i][1]);
        g_assert_cmpstr(region_of(tw_lateral_mirror(set)), ==, mirrored->str);
        g_assert_cmpstr(region_of(tw_lateral_mirror(short_set)), !=, mirrored->str);
    }
}

static TwCriteria *edited(const char *old, const char *new, double age_years)
{
    g_autoptr(GBytes) original = tw_criteria_builtin_text();
    GString *text = g_string_new(g_bytes_get_data(original, NULL));
    g_assert_cmpuint(g_string_replace(text, old, new, 1), ==, 1);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
    return tw_criteria_parse(bytes, "mine.ini", age_years);
}

static void test_broken_criteria(void)
{
    static const char *const faults[][3] = {
        {"when-1 = < 9", "when-1 = nine", "[frequency] when-1"},
        {"when-1 = < 9", "when-1 = < 7", "out of order"},
        {"when-1 = < 9", "wehn-1 = < 9", "wehn-1"},
        {"term-1 = slow α rhythm", "", "[frequency] term-1"},
        {"[frequency]\n", "[frekvens]\n", "[frequency]"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(TwCriteria) criteria = edited(faults[i][0], faults[i][1], NAN);
        tw_assert_contains((char *)criteria->problems->pdata[0], faults[i][2]);
        g_autoptr(TwReport) report =
            report_of("{'number':4,'score':2},{'number':6,'score':1}", criteria, NULL);
        g_autofree char *text = tw_report_text(report, TW_ENGLISH);
        tw_assert_contains(text, "as far as it could be assessed. Minor findings: (1) high amplitude");
        tw_assert_contains(text, "Item 4 not assessed: The criteria file is faulty");
    }
    g_autoptr(TwCriteria) newer = edited("version = 1", "version = 2", NAN);
    g_autoptr(TwReport) report = report_of("", newer, NULL);
    tw_assert_contains((char *)newer->problems->pdata[0], "newer version");
    g_assert_cmpint(report->verdict.grade, ==, TW_NO_GRADE);
    g_assert_cmpuint(builtin->problems->len, ==, 0);
}

static void test_age_bands(void)
{
    static const struct {
        double age_years;
        gboolean covered;
        int score;
    } ages[] = {{24.9, FALSE, 1}, {25, TRUE, 1},  {65.9, TRUE, 1}, {66, TRUE, 0},
                {80, TRUE, 0},    {81, FALSE, 1}, {NAN, TRUE, 1}};
    for (guint i = 0; i < G_N_ELEMENTS(ages); i++) {
        g_autoptr(TwCriteria) criteria =
            edited("[total]", "[frequency, ages 66-80]\r\nwhen-1 = < 8,5\r\n[total]", ages[i].age_years);
        g_assert_cmpuint(criteria->problems->len, ==, 0);
        g_assert_cmpint(criteria->covers_age, ==, ages[i].covered);
        g_assert_cmpint(tw_rule_score(&criteria->items[TW_ITEM_FREQUENCY], 8.7), ==, ages[i].score);
    }
}

static void test_released_criteria(void)
{
    g_autofree char *path = tw_test_source("fixtures/v1/criteria.ini");
    g_autoptr(TwCriteria) criteria = tw_criteria_load(path, 70, NULL);
    g_assert_cmpuint(criteria->problems->len, ==, 0);
    g_autoptr(TwReport) report = report_of(
        "{'number':4,'value':8.7},{'number':11,'value':3,'electrodes':['O1','O2']}", criteria, NULL);
    g_autofree char *text = tw_report_text(report, TW_ENGLISH),
                    *japanese = tw_report_text(report, TW_JAPANESE);
    g_assert_cmpstr(text, ==, "Normal record. Minor findings: (1) occasional θ waves at the back.");
    tw_assert_contains(japanese, "後ろにときに出現するθ波");
}

static void test_bad_grades(void)
{
    static const char *const faults[][2] = {
        {"{'number':17,'score':1}", "number"},
        {"{'number':4,'score':4}", "Item 4"},
        {"{'number':6,'score':3}", "no score 3"},
        {"{'number':4}", "score"},
        {"{'number':4,'score':1},{'number':4,'score':1}", "twice"},
        {"{'number':7,'score':1,'side':'up'}", "up"},
        {"{'number':12,'electrodes':['X9']}", "X9"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(report_of(faults[i][0], builtin, &error));
        tw_assert_contains(error->message, faults[i][1]);
    }
}

static TwGrades random_grades(GRand *random)
{
    TwGrades grades = tw_grades_normal();
    for (TwItem item = g_rand_int_range(random, 0, 10) ? 1 : 0; item < TW_N_ITEMS; item++) {
        int score = g_rand_int_range(random, 0, TW_N_SCORES);
        TwItemGrade *grade = &grades.items[item];
        grade->score = tw_rule_has_score(&builtin->items[item], score) ? score : 0;
        if (tw_item_info(item)->kind == TW_KIND_ASYMMETRY)
            grade->side = g_rand_int_range(random, 0, 3);
        if (tw_item_info(item)->kind == TW_KIND_DURATION)
            grade->electrodes =
                g_rand_int(random) & (g_rand_boolean(random) ? g_rand_int(random) : ~0U) & TW_LATERAL_SET;
    }
    return grades;
}

/* Any report reads back from its JSON, and leaves no English word or blank in another language. */
static void test_random_reports(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    g_autoptr(GRegex) english = g_regex_new("[a-z]{2}|[{}]", 0, 0, NULL);
    for (guint round = 0; round < 400; round++) {
        TwGrades grades = random_grades(random), read;
        g_autoptr(TwReport) report = tw_report_new_from_grades(&grades, builtin);
        report->found_cautions = (1U << TW_N_CAUTIONS) - 1;
        g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
        tw_report_write(report, TW_ENGLISH, json);
        g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(json));
        g_assert_true(tw_grades_read(json_node_get_object(root), builtin, &read, NULL));
        g_autoptr(TwReport) again = tw_report_new_from_grades(&read, builtin);
        g_autofree char *text = tw_report_text(again, TW_ENGLISH);
        g_assert_cmpstr(text, ==, json_object_get_string_member(json_node_get_object(root), "text"));
        for (TwLanguage language = TW_JAPANESE; language < TW_N_LANGUAGES; language++) {
            g_autofree char *translated = tw_report_full_text(report, language);
            if (g_regex_match(english, translated, 0, NULL))
                g_error("Untranslated: %s", translated);
        }
    }
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_autoptr(TwCriteria) criteria = tw_criteria_load(NULL, NAN, NULL);
    builtin = criteria;
    g_test_add_func("/report/subjects", test_subjects);
    g_test_add_func("/report/wording", test_wording);
    g_test_add_func("/report/thresholds", test_thresholds);
    g_test_add_func("/report/weights", test_weights);
    g_test_add_func("/report/gates", test_gates);
    g_test_add_func("/report/regions", test_regions);
    g_test_add_func("/report/broken-criteria", test_broken_criteria);
    g_test_add_func("/report/age-bands", test_age_bands);
    g_test_add_func("/report/released-criteria", test_released_criteria);
    g_test_add_func("/report/bad-grades", test_bad_grades);
    g_test_add_func("/report/random", test_random_reports);
    return g_test_run();
}
