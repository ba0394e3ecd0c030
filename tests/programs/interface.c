/* Uses all of <heapguard.h>, in ANSI C. With an argument, it also damages and loses a block. */
#include <heapguard.h>

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

static void add_size(const struct heapguard_block *block, void *sum)
{
    free(malloc(1));
    *(size_t *)sum += block->size;
}

static void allocate_and_forget(int excused)
{
    void **block = (void **)malloc(sizeof *block);
    *block = malloc(7);
    if (excused)
        heapguard_ignore_leak(block);
}

int main(int argc, char **argv)
{
    struct heapguard_block block;
    struct heapguard_stats stats;
    size_t sum = 0, damaged, lost;
    char *gone = (char *)malloc(1000), *text = (char *)malloc(10);
    free(gone);

    assert(heapguard_is_live(text, 10) && heapguard_is_live(text + 9, 1));
    assert(!heapguard_is_live(text, 11) && !heapguard_is_live(text - 1, 1));
    assert(!heapguard_is_live(gone, 1) && !heapguard_is_live(argv, 1));
    assert(heapguard_describe(text + 3, &block) && block.address == text && block.size == 10);
    assert(block.id == 2 && !block.freed && !heapguard_describe(text + 10, &block));
    assert(heapguard_describe(gone, &block) && block.freed);

    heapguard_get_stats(&stats);
    assert(stats.allocations == 2 && stats.frees == 1 && stats.live_blocks == 1);
    assert(stats.live_bytes == 10 && stats.peak_bytes == 1010 && stats.guard_bytes >= 24);
    heapguard_visit_blocks(add_size, &sum);
    assert(sum == 10);
    heapguard_print_heap();

    text[argc > 1 ? 10 : 9] = 0;
    damaged = heapguard_check_heap();
    allocate_and_forget(argc == 1);
    lost = heapguard_check_leaks();
    printf("%lu damaged, %lu lost\n", (unsigned long)damaged, (unsigned long)lost);
    free(text);
    return 0;
}
