#include "runtime/runtime.h"

#include <cblas.h>
#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <sched.h>

GResource *tw_engine_get_resource(void);

/* As it loads, OpenBLAS starts a thread for each core and reserves 128 MiB for each, which fails under a
 * memory cap on a large machine. We share out the work ourselves, so it is shown one core while the libraries
 * load. */
static cpu_set_t all_cores;

static void hide_cores(void)
{
    if (sched_getaffinity(0, sizeof all_cores, &all_cores) != 0)
        return;
    cpu_set_t this_core = {0};
    CPU_SET(sched_getcpu(), &this_core);
    sched_setaffinity(0, sizeof this_core, &this_core);
}

__attribute__((used, section(".preinit_array"))) static void (*const before_libraries)(void) = hide_cores;

__attribute__((constructor)) static void restore_cores(void)
{
    sched_setaffinity(0, sizeof all_cores, &all_cores);
}

void tw_runtime_init(void)
{
    /* File names and text are UTF-8 even where the user's locale is missing or plain C. */
    if (!setlocale(LC_ALL, "") || g_str_equal(setlocale(LC_CTYPE, NULL), "C"))
        setlocale(LC_CTYPE, "C.UTF-8");

    g_autofree char *catalogues = tw_runtime_find_folder("share/locale", "po");
    if (catalogues)
        bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    /* GLib loads it at the first call, and gives NULL to a second thread that asks meanwhile. */
    tw_engine_get_resource();
    gsl_set_error_handler_off();
    openblas_set_num_threads(1);
}

char *tw_runtime_find_folder(const char *installed, const char *built)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    if (!program)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(program);
    g_autofree char *marker = g_build_filename(folder, "meson-info", NULL);
    const char *candidates[][2] = {{".", g_file_test(marker, G_FILE_TEST_IS_DIR) ? built : NULL},
                                   {"..", installed},
                                   {"..", built}}; /* the tests sit one level down in the build folder */
    for (guint i = 0; i < G_N_ELEMENTS(candidates); i++) {
        if (!candidates[i][1])
            continue;
        g_autofree char *path = g_build_filename(folder, candidates[i][0], candidates[i][1], NULL);
        if (g_file_test(path, G_FILE_TEST_IS_DIR))
            return g_canonicalize_filename(path, NULL);
    }
    return NULL;
}

GBytes *tw_resource_load(const char *path, GError **error)
{
    g_autofree char *full = g_strconcat(TW_RESOURCE_ROOT, path, NULL);
    return g_resource_lookup_data(tw_engine_get_resource(), full, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
}
