#include "app/shell/application.h"
#include "runtime/runtime.h"

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

/* GTK allocates window-sized images for every frame, and faulting one in page by page takes longer than
 * drawing it. So the heap keeps what is freed, and starts with room for them in huge pages. */
static void make_room_for_images(void)
{
#ifdef __GLIBC__
    enum { HUGE_PAGE = 2 << 20, ROOM = 56 << 20, USUAL_PAD = 128 << 10 };
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_TOP_PAD, ROOM);
    char *block = malloc(HUGE_PAGE);
    if (block)
        madvise(block + HUGE_PAGE - (guintptr)block % HUGE_PAGE, ROOM, MADV_HUGEPAGE);
    free(block);
    mallopt(M_TOP_PAD, USUAL_PAD);
#endif
}

int main(int argc, char **argv)
{
    make_room_for_images();
    tw_runtime_init();
    tw_application_choose_renderer();
    g_autoptr(AdwApplication) application = tw_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
