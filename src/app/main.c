#include "app/shell/application.h"
#include "runtime/runtime.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* GTK allocates a window-sized image for every frame. Handed back to the system each time, it would be faulted
 * in again page by page, which takes longer than drawing it. */
static void keep_freed_images(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

int main(int argc, char **argv)
{
    keep_freed_images();
    tw_runtime_init();
    tw_application_choose_renderer();
    g_autoptr(AdwApplication) application = tw_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
