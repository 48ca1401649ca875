#include "study/scores/scores-table.h"
#include "support/support.h"

static TwScores *parse(const char *text, const TwScoresRequest *request, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return tw_scores_parse(bytes, "/class/scores.csv", request, NULL, error);
}

/* Each rater's scores in the order of the items: "Ann 12, Bo 3-". */
static void assert_reads(const char *text, const TwScoresRequest *request, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TwScores) scores = parse(text, request, &error);
    g_assert_no_error(error);
    g_autoptr(GString) found = g_string_new(NULL);
    for (guint rater = 0; rater < scores->raters->len; rater++) {
        g_string_append_printf(found, "%s%s ", rater ? ", " : "", tw_scores_rater(scores, rater)->name);
        gsize start = found->len;
        for (guint item = 0; item < scores->items->len; item++)
            g_string_append_c(found, '-');
        for (guint i = 0; i < scores->entries->len; i++) {
            const TwScoresEntry *entry = tw_scores_entry(scores, i);
            if (entry->rater == rater)
                found->str[start + entry->item] = (char)('0' + (int)entry->score);
        }
    }
    g_assert_cmpstr(found->str, ==, expected);
}

static void assert_refuses(const char *text, const TwScoresRequest *request, const char *message)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(parse(text, request, &error));
    tw_assert_contains(error->message, message);
}

static void test_forms(void)
{
    static const char *const tables[] = {
        "item,rater,score\na,Bo,3\na,Ann,1\nb,Ann,2\n",
        "Autumn class;;\n\nSCORE;Rater;Item;Note\n3,0;Bo;a;x\n1;Ann;A;\n;;\n2; ann ;b;\nNA;Bo;b;\n",
        "item,rater,score\na,Bo,3\na,Ann,1\nitem,rater,score\nb,Ann,2\na,Bo,3\n",
        "item,Bo,Ann\na,3,1\nb,,2\n",
        "item,Bo,Ann\na,3,1\nb,,2\nTOTAL:,3,3\n",
        "rater,item,score\nBo,a,3\nAnn,a,1\nAnn,b,2\nMean,,2\n",
        "Case\tAnn\tComment\tBo\tMean\tCy\na\t1\tnoisy\t3\t2\t\nb\t2\t\tN/A\t2\t\n",
        ",Ann,Bo\na,1,3\nb,2,-\n",
        "file,time_s,channel,rater,score\nx.edf,5,O1,Bo,3\n./x.edf,5.0,left,Ann,1\nx.edf,5,O2,Ann,2\n",
        "File;Time (s);Ann;Bo\nx.edf;2,5;1;3\nx.edf;7,5;2;\n",
    };
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
        assert_reads(tables[i], NULL, "Ann 12, Bo 3-");
        assert_reads(tables[i], &(TwScoresRequest){.scale = tw_scale_info(TW_SCALE_IED)}, "Ann 12, Bo 3-");
    }
}

static void test_fixture(void)
{
    g_autofree char *text = NULL;
    g_autofree char *path = tw_test_source("fixtures/v1/scores.csv");
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_reads(text, NULL, "Ann 12, Bo 3-");
}

static void test_words(void)
{
    const char *table = "item,Ann,Bo\n1,Yes,maybe\n2,no,YES\n";
    assert_reads(table, NULL, "Ann 32, Bo 13");
    assert_reads(table, &(TwScoresRequest){.categories = (const char *[]){"no", "maybe", "yes", NULL}},
                 "Ann 31, Bo 23");
    assert_reads("item,Ann\n1,normal\n2,2\n",
                 &(TwScoresRequest){.scale = tw_scale_info(TW_SCALE_ORGANIZATION)}, "Ann 42");
}

static void test_exported_study(void)
{
    const char *table = "rater,item,score,task\nAnn,a,2,organization\nAnn,b,5,IED\nBo,b,4,ied\n";
    TwScoresRequest organization = {.scale = tw_scale_info(TW_SCALE_ORGANIZATION)};
    assert_reads(table, &organization, "Ann 2");
    assert_reads(table, &(TwScoresRequest){.task = "ied"}, "Ann 5, Bo 4");
    assert_refuses(table, NULL, "line 3: the table mixes the scales “organization” and “ied”");
    assert_refuses("rater,item,score,task\nAnn,a,2,ied\n", &organization,
                   "no row has the task “organization”");
    assert_reads("rater,item,score,task\nAnn,a,2,rest\nAnn,b,3,counting\n", NULL, "Ann 23");
}

static void test_refusals(void)
{
    TwScoresRequest four = {.scale = tw_scale_info(TW_SCALE_ORGANIZATION), .means = TRUE};
    assert_refuses("item,rater,score\na,Ann,1\nb,Ann,5\n", &four,
                   "line 3: the score “5” under “score” is not on the scale 1, 2, 3, 4");
    assert_refuses("item,Ann,Bo\na,1,2\nb,1,22\n", &four, "line 3: the score “22” under “Bo”");
    assert_refuses("item,Ann,Bo\na,1,7\nb,1,9\n", &four, "line 2: the score “7” under “Bo”");
    assert_refuses("item,Ann,Bo\na,1,2\nb,1,2.5\n", &four, "line 3: the score “2.5”");
    assert_reads("item,Ann\na,1.2\nb,2.5\nc,3.8\n", &four, "Ann 123");
    assert_refuses("item,rater,score\na,Ann,1\nb,Ann,2\na,ANN,3\n", NULL,
                   "line 4: Ann gives “a” the score 3, but gave it 1 on line 2");
    assert_refuses("item,Ann,Bo\na,1,2\na,1,3\n", NULL, "line 3: Bo gives “a”");
    assert_refuses("item,rater,score\na,Ann,1\nb,Ann,x\n", NULL, "line 3: the score “x”");
    assert_refuses("item,rater,score\na,Ann,#DIV/0!\nb,Ann,1\n", NULL,
                   "line 2: the score “#DIV/0!” is not a number");
    assert_refuses("item,rater,score\na,,1\n", NULL, "line 2: the score has no rater");
    assert_refuses("item,rater,score\n,Ann,1\n", NULL, "line 2: the score belongs to no item");
    assert_refuses("item,score\na,1\n", NULL, "no column named “rater”");
    assert_refuses("item,rater,score\n", NULL, "holds no scores");
    assert_refuses("file,time_s,rater,score\nx.edf,soon,Ann,1\n", NULL, "line 2: “soon”");
    assert_refuses("item,rater,score\na,Ann,1\n", &(TwScoresRequest){.needs_recordings = TRUE},
                   "“time_s” are needed");

    g_autoptr(GString) endless = g_string_new("item,Ann\n");
    for (int i = 0; i < 200; i++)
        g_string_append_printf(endless, "%d,%d\n", i, i);
    assert_refuses(endless->str, NULL, "more than 101 different scores");
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/scores-table/forms", test_forms);
    g_test_add_func("/scores-table/words", test_words);
    g_test_add_func("/scores-table/refusals", test_refusals);
    g_test_add_func("/scores-table/exported-study", test_exported_study);
    g_test_add_func("/scores-table/fixture", test_fixture);
    return g_test_run();
}
