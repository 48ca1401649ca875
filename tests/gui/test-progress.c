/* Progress and the educator's results, on a study of simulated learners. */
#include "app/charts/chart-card.h"
#include "app/traces/trace-view.h"
#include "gui/driver.h"
#include "stats/random.h"
#include "study/store/scores.h"
#include "study/teaching/builtin.h"

#define N_CASES 60

static GPtrArray *cases[TW_N_SCALES];

static void make_cases(TwStudy *study, TwScale scale)
{
    g_autoptr(TwEngine) engine = tw_engine_for_study(study, NULL);
    cases[scale] = g_ptr_array_new_with_free_func((GDestroyNotify)tw_case_free);
    for (guint i = 0; i < N_CASES; i++)
        g_ptr_array_add(cases[scale], tw_builtin_case(engine, scale, 1, i, NULL));
}

/* Every third rater overlooks a cue; the others differ in strictness. */
static void add_scores(TwStudy *study, TwScale scale, const char *name, guint rater, guint count)
{
    g_autoptr(gsl_rng) rng = tw_random_new(rater, scale);
    for (guint i = 0; i < count; i++) {
        TwCase *one = cases[scale]->pdata[i % N_CASES];
        guint cue = rater / 3 % tw_scale_info(scale)->n_cues;
        double overlooked = tw_scale_info(scale)->cues[cue].sign * tw_cue_value(scale, cue, one->terms);
        double habit =
            rater % 3 == 0 ? -(scale == TW_SCALE_IED ? 0.6 : 0.23) * overlooked : 0.4 * sin(rater - 1);
        double opinion = one->engine_unbounded + habit + gsl_ran_gaussian(rng, 0.3 + 0.02 * rater);
        TwScore score = {.rater = (char *)name,
                         .value = tw_scale_round(scale, opinion),
                         .kind = i < N_CASES ? TW_SCORE_FIRST : TW_SCORE_REPEAT};
        g_strlcpy(score.case_id, one->id, TW_ID_SIZE);
        g_assert_true(tw_study_add_score(study, &score, NULL));
    }
}

static char *make_study(const char *name, guint n_raters)
{
    char *path = tw_test_scratch(name);
    g_autoptr(TwStudy) study = tw_study_create(path, NULL);
    g_autoptr(TwTransaction) transaction = tw_study_begin(study, NULL);
    for (int scale = TW_SCALE_IED; scale >= 0; scale--) {
        if (!cases[scale])
            make_cases(study, scale);
        for (guint i = 0; i < N_CASES; i++)
            g_assert_true(tw_study_put_case(study, cases[scale]->pdata[i], NULL));
        for (guint rater = 0; rater < n_raters; rater++) {
            g_autofree char *rater_name = rater ? g_strdup_printf("Reader %02u", rater) : g_strdup("A & <B>");
            add_scores(study, scale, rater_name, rater, rater == 0 ? N_CASES + 8 : rater == 1 ? 15 : N_CASES);
        }
    }
    g_assert_true(tw_transaction_commit(transaction, NULL));
    return path;
}

static void expect(const char *text, const char *shot)
{
    gui_wait_until(gui_find_text(text));
    gui_settle();
    if (shot)
        gui_screenshot(shot);
}

static void scroll_to(double share, const char *shot)
{
    GtkWidget *scroller =
        gtk_widget_get_ancestor(gui_find_type(TW_TYPE_CHART_CARD), GTK_TYPE_SCROLLED_WINDOW);
    GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
    gtk_adjustment_set_value(adjustment, share * (gtk_adjustment_get_upper(adjustment) -
                                                  gtk_adjustment_get_page_size(adjustment)));
    gui_screenshot(shot);
}

static void save_as(const char *name, const char *beginning)
{
    g_autofree char *path = tw_test_scratch(name);
    g_autofree char *content = NULL;
    gsize length = 0;
    gui_choose_file(path);
    gui_wait_until(g_file_get_contents(path, &content, &length, NULL));
    tw_assert_contains(content, beginning);
    g_autofree char *kept =
        g_getenv("TRACEWISE_SHOTS") ? g_build_filename(g_getenv("TRACEWISE_SHOTS"), name, NULL) : NULL;
    g_assert_true(!kept || g_file_set_contents(kept, content, (gssize)length, NULL));
}

static void test_empty(void)
{
    gui_reset();
    gui_start(NULL);
    gui_key("<Alt>3");
    expect("No Scores Yet", "progress-empty");
    g_assert_false(gtk_widget_is_sensitive(gui_find_text("Save as PDF…")));
}

static void test_progress(void)
{
    g_autofree char *study = make_study("trainees.tracewise", 2);
    gui_reset();
    gui_start(study);
    gui_key("<Alt>3");
    expect("You give slow activity too little weight.", "progress");
    g_assert_nonnull(gui_find_text("8 repeated cases"));
    scroll_to(0.45, "progress-middle");
    scroll_to(1, "progress-end");
    gui_click_text("See case ");
    gui_wait_until(gui_find_type(TW_TYPE_TRACE_VIEW) &&
                   tw_trace_view_get_recording(TW_TRACE_VIEW(gui_find_type(TW_TYPE_TRACE_VIEW))));
    gui_key("Escape");
    gui_wait_until(!gui_find_type(TW_TYPE_TRACE_VIEW));
    gui_click_text("Save as PDF…");
    save_as("profile.pdf", "%PDF");
    gui_click(gui_find_id("save"));
    save_as("weights.svg", "<svg");

    gtk_drop_down_set_selected(GTK_DROP_DOWN(gui_find_id("span")), 0);
    expect("the latest of 60", NULL);

    gui_click_text("IEDs");
    expect("You give the sharpness of the peak too little weight.", "progress-ied");
    g_assert_nonnull(gui_find_text("Criterion met (simulated)"));
    gui_click_text("Save as PDF…");
    save_as("profile-ied.pdf", "%PDF");
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
    scroll_to(0, "progress-dark");
    scroll_to(0.4, "progress-ied-middle");
    scroll_to(1, "progress-ied-end");
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_DEFAULT);

    gtk_drop_down_set_selected(GTK_DROP_DOWN(gui_find_id("trainees")), 1);
    expect("At least 5 more cases are needed", "progress-early");
    g_assert_cmpstr(tw_workspace_get_rater(gui_workspace()), ==, "Reader 01");
}

static void walk_results(guint n_raters, const char *of_groups)
{
    g_autofree char *name = g_strdup_printf("results-%u.tracewise", n_raters);
    g_autofree char *study = make_study(name, n_raters);
    g_auto(GStrv) shots = g_new0(char *, 8);
    for (int i = 0; i < 7; i++)
        shots[i] = g_strdup_printf("results-%u-%d", n_raters, i);
    gui_reset();
    gui_start(study);
    gui_key("<Alt>4");
    gui_click_text("Results");
    expect("Slow activity: too little weight", shots[0]);
    scroll_to(0.7, shots[1]);
    gui_click_text("Slow activity: too little weight");
    expect("You give slow activity too little weight.", shots[2]);
    gui_click(gui_find_id("back"));
    gui_click_text("Agreement");
    expect("Krippendorff’s alpha, interval", shots[3]);
    scroll_to(0.5, shots[4]);
    gui_click_text("Top Scorers");
    expect(of_groups, shots[5]);
    gui_click_text("Disputed");
    expect("Simulated case", shots[6]);
    gui_click_text("Simulated case");
    gui_wait_until(gui_find_type(TW_TYPE_TRACE_VIEW) &&
                   tw_trace_view_get_recording(TW_TRACE_VIEW(gui_find_type(TW_TYPE_TRACE_VIEW))));
    gui_key("Escape");
    gui_wait_until(!gui_find_type(TW_TYPE_TRACE_VIEW));
    gui_click(gui_find_id("save"));
    save_as(n_raters > 2 ? "many.csv" : "few.csv",
            n_raters > 2 ? "Case,Raters,Mean,SD,Gave 1" : "Case,Raters,Mean,SD,A & <B>,Reader 01");
}

static void test_two_raters(void)
{
    walk_results(2, "three or more raters");
}

static void test_thirty_raters(void)
{
    walk_results(30, "this search is approximate");
}

int main(int argc, char **argv)
{
    gui_init(&argc, &argv);
    g_test_add_func("/progress/empty", test_empty);
    g_test_add_func("/progress/profile", test_progress);
    g_test_add_func("/results/two-raters", test_two_raters);
    g_test_add_func("/results/thirty-raters", test_thirty_raters);
    return g_test_run();
}
