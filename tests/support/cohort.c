#include "support/cohort.h"

#include "recording/edf-writer.h"
#include "simulate/cases.h"
#include "simulate/simulate.h"

char *tw_test_simulate(const char *name, const char *sim_case, guint32 seed, double duration_s)
{
    char *path = tw_test_scratch(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    TwSimScene scene;
    g_assert_true(tw_sim_case(sim_case, seed, duration_s, &scene, NULL));
    scene.rate_hz = 128;
    g_autoptr(TwRecording) recording = tw_simulate(&scene, NULL);
    g_assert_true(tw_edf_write(recording, path, NULL, NULL, NULL, NULL));
    return path;
}

void tw_test_add_people(const char *folder, const char *label, const char *sim_case, guint count)
{
    for (guint i = 0; i < count; i++) {
        g_autofree char *name = g_strdup_printf("%s/%s/%s%u_s001_t000.edf", folder, label, label, i);
        g_free(tw_test_simulate(name, sim_case, g_str_hash(label) + i, 6));
    }
}
