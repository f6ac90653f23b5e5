/* A short run on a CPU driver spends much of its time in page faults. A heap of huge pages that all threads share, and
 * that keeps what is freed, avoids most of them. This is the program's choice: the library leaves the allocator alone.
 */
#include "cli.h"
#include <malloc.h>
#include <sys/mman.h>

/* Only what is touched takes memory, and what does not fit is mapped as usual. */
enum { HEAP_BYTES = 256 << 20, HUGE_PAGE_BYTES = 2 << 20, MAPPED_FROM_BYTES = 4 << 20, USUAL_MOST_MAPPINGS = 65536 };

void cli_prepare_heap(void) {
#ifdef __GLIBC__
    if (!mallopt(M_ARENA_MAX, 1))
        return;
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
    mallopt(M_MMAP_MAX, 0);
    char *heap = malloc(HEAP_BYTES);
    if (heap)
        madvise(heap + (-(uintptr_t)heap & (HUGE_PAGE_BYTES - 1)), HEAP_BYTES - HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    free(heap);
    mallopt(M_MMAP_MAX, USUAL_MOST_MAPPINGS);
#endif
}
