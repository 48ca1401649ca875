#include "app/shell/heap.h"

#include <glib.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

void tw_make_room_for_images(void)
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
