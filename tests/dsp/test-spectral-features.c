#include "dsp/cepstrum.h"
#include "dsp/haar-walsh.h"
#include "dsp/multitaper.h"
#include "support/reference.h"

#include <math.h>

static void assert_tapers(const char *key, gsize length, double half_bandwidth, guint n_tapers)
{
    gsize count = (length * n_tapers + 6) / 7;
    g_autofree double *expected = tw_test_reference(key, count);
    g_autofree double *tapers = tw_slepian_tapers(length, half_bandwidth, n_tapers);
    for (gsize i = 0; i < count; i++)
        g_assert_cmpfloat_with_epsilon(tapers[7 * i], expected[i], 1e-8);
}

static void test_tapers_match_scipy(void)
{
    assert_tapers("tapers_256", 256, 2, 3);
    assert_tapers("tapers_101", 101, 4, 7);
}

static void test_multitaper_matches_scipy(void)
{
    enum { LENGTH = 256, N_BINS = 129, N_TAPERS = 3 };
    g_autofree double *expected = tw_test_reference("multitaper", N_BINS);
    g_autofree float *wave = tw_test_uniform(LENGTH);
    for (guint i = 0; i < LENGTH; i++)
        wave[i] *= 40;
    g_autoptr(TwMultitaper) multitaper = tw_multitaper_new(LENGTH, 2, N_TAPERS);
    double complex tapered[N_TAPERS * N_BINS];
    tw_multitaper_run(multitaper, wave, tapered);
    for (guint bin = 0; bin < N_BINS; bin++) {
        double power = 0;
        for (guint taper = 0; taper < N_TAPERS; taper++)
            power += pow(cabs(tapered[taper * N_BINS + bin]), 2);
        g_assert_cmpfloat_with_epsilon(power / expected[bin], 1, 1e-4);
    }
}

static void test_cepstrum_matches_scipy(void)
{
    enum { N_FRAMES = 12, LENGTH = N_FRAMES * TW_CEPSTRUM_STEP, N_VALUES = N_FRAMES * 27 };
    g_autofree double *expected = tw_test_reference("cepstrum", N_VALUES);
    g_autofree float *wave = tw_test_uniform(LENGTH);
    for (guint i = 0; i < LENGTH; i++)
        wave[i] *= i;
    float frames[N_FRAMES * TW_CEPSTRUM_WIDTH];
    tw_cepstrum_frames(wave, N_FRAMES, frames);
    for (guint i = 0; i < N_VALUES; i++)
        g_assert_cmpfloat_with_epsilon(frames[i], expected[i], 1e-4);
}

/* Whatever the merits, the chosen packets are orthonormal: they keep a signal's energy. */
static void test_best_basis_is_a_basis(void)
{
    enum { DEPTH = 5, LENGTH = 1 << DEPTH, N_PACKETS = TW_WALSH_N_PACKETS(DEPTH), N_TRIALS = 20 };
    g_autofree float *draws = tw_test_uniform((gsize)N_TRIALS * N_PACKETS);
    for (gsize trial = 0; trial < N_TRIALS; trial++) {
        const float *wave = draws + trial * N_PACKETS;
        double merits[N_PACKETS], by_level[DEPTH + 1] = {0}, energy = 0, kept = 0, merit = 0;
        float coefficients[N_PACKETS];
        guint basis[LENGTH];
        tw_walsh_packets(wave, DEPTH, coefficients);
        for (guint p = 0; p < N_PACKETS; p++) {
            g_assert_cmpfloat_with_epsilon(tw_walsh_packet(wave, DEPTH, p), coefficients[p], 1e-6);
            merits[p] = wave[p];
            by_level[p / LENGTH] += merits[p];
        }
        tw_walsh_best_basis(merits, DEPTH, basis);
        for (guint i = 0; i < LENGTH; i++) {
            energy += pow(wave[i], 2);
            kept += pow(coefficients[basis[i]], 2);
            merit += merits[basis[i]];
        }
        g_assert_cmpfloat_with_epsilon(kept, energy, 1e-5);
        for (guint level = 0; level <= DEPTH; level++)
            g_assert_cmpfloat(merit, >=, by_level[level]);
    }
}

/* Two samples, and the other two's sum and difference: a tiling that no packet tree holds. */
static void test_best_basis_splits_in_time(void)
{
    static const guint wanted[] = {0, 1, 5, 7};
    double merits[TW_WALSH_N_PACKETS(2)] = {[0] = 1, [1] = 1, [5] = 1, [7] = 1};
    guint basis[4];
    tw_walsh_best_basis(merits, 2, basis);
    guint found = 0, expected = 0;
    for (guint i = 0; i < 4; i++) {
        found |= 1u << basis[i];
        expected |= 1u << wanted[i];
    }
    g_assert_cmphex(found, ==, expected);
}

int main(int argc, char **argv)
{
    tw_test_init(&argc, &argv);
    g_test_add_func("/spectral/tapers-match-scipy", test_tapers_match_scipy);
    g_test_add_func("/spectral/multitaper-matches-scipy", test_multitaper_matches_scipy);
    g_test_add_func("/spectral/cepstrum-matches-scipy", test_cepstrum_matches_scipy);
    g_test_add_func("/spectral/best-basis-is-a-basis", test_best_basis_is_a_basis);
    g_test_add_func("/spectral/best-basis-splits-in-time", test_best_basis_splits_in_time);
    return g_test_run();
}
