/* What the shipped standard teaches: its weight for each criterion over Train's built-in cases. */
#include "runtime/runtime.h"
#include "stats/regression.h"
#include "study/teaching/builtin.h"

#define N_CASES 250

int main(void)
{
    tw_runtime_init();
    static double terms[N_CASES][TW_IED_N_CUES], opinions[N_CASES];
    for (guint i = 0; i < N_CASES; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(TwCase) made = tw_builtin_case(NULL, TW_SCALE_IED, 1, i, &error);
        g_assert_no_error(error);
        memcpy(terms[i], made->terms, sizeof terms[i]);
        opinions[i] = made->engine_unbounded;
    }
    g_autoptr(TwRegression) fit =
        tw_regression_fit((const double *)terms, opinions, N_CASES, TW_IED_N_CUES, TW_ERRORS_HC3);
    gboolean met = TRUE;
    for (TwIedCue cue = 0; cue < TW_IED_N_CUES; cue++) {
        TwEstimate weight = fit->coefficients[cue + 1];
        /* Blinks and pops are as odd in length and as lopsided as discharges are. */
        gboolean minor = cue == TW_IED_DURATION || cue == TW_IED_ASYMMETRY;
        gboolean holds = (minor ? weight.ci_high : weight.ci_low) > 0;
        g_print("%s: %+.2f (%+.2f to %+.2f) (target %s)%s\n", tw_ied_cue_id(cue), weight.value, weight.ci_low,
                weight.ci_high, minor ? "not clearly negative" : "clearly positive", holds ? "" : "  MISSED");
        met &= holds;
    }
    g_print("R squared: %.2f\n", fit->r_squared);
    return !met;
}
