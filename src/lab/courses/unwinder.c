#include "lab/courses/unwinder.h"

#include "arch/arch.h"
#include "heapguard.h"

/* There exactly when the process heap is. */
#pragma weak heapguard_get_stats
#pragma weak heapguard_ignore_leak
#pragma weak heapguard_visit_blocks

static void excuse_if_new(const struct heapguard_block *block, void *before)
{
    if (block->id > ((const struct heapguard_stats *)before)->allocations)
        heapguard_ignore_leak(block->address);
}

/* What libunwind takes from malloc is no leak of the program's. */
void unwinder_start(void)
{
    struct heapguard_stats before;
    if (heapguard_get_stats != NULL)
        heapguard_get_stats(&before);
    arch_start();
    if (heapguard_get_stats != NULL)
        heapguard_visit_blocks(excuse_if_new, &before);
}
