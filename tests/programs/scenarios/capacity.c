/* Programs that ask for impossible sizes, for much memory, or for all there is. */
#include "scenario.h"

#include <dlfcn.h>
#include <malloc.h>

SCENARIO(family_keeps_its_promises)
{
    errno = EDOM;
    char *block = malloc(0);
    assert(block != NULL && malloc_usable_size(block) == 0 && malloc_usable_size(NULL) == 0);
    block = strcpy(realloc(block, 5), "four");
    assert(malloc_usable_size(block) == 5 && errno == EDOM);
    size_t impossible[] = {SIZE_MAX, SIZE_MAX - 16, SIZE_MAX / 2 + 1, 1UL << 46, 1UL << 44};
    for (int i = 0; i < 5; i++) {
        size_t size = impossible[i];
        void *unset = &unset;
        assert((errno = 0, !malloc(size)) && errno == ENOMEM);
        assert((errno = 0, !calloc(size, 2)) && errno == ENOMEM);
        assert((errno = 0, !realloc(block, size)) && errno == ENOMEM && !strcmp(block, "four"));
        assert((errno = 0, !reallocarray(block, size, 4)) && errno == ENOMEM);
        assert((errno = 0, !aligned_alloc(4096, size)) && errno == ENOMEM && !pvalloc(size));
        assert(posix_memalign(&unset, 64, size) == ENOMEM && unset == &unset);
    }
    assert(posix_memalign((void **)&block, 24, 1) == EINVAL && !memalign(SIZE_MAX, 1));
    assert(realloc(block, 0) == NULL);
    for (int round = 0; round < 100; round++) {
        for (size_t alignment = 1; alignment <= 1 << 22; alignment *= 2) {
            char *aligned = memalign(alignment, round * 7);
            assert((uintptr_t)aligned % alignment == 0 && (uintptr_t)aligned % 16 == 0);
            errno = EDOM;
            free(memset(aligned, 1, round * 7));
            assert(errno == EDOM);
        }
    }
    block = pvalloc(1);
    assert(malloc_usable_size(block) == getpagesize());
    ((void (*)(void *, size_t))dlsym(RTLD_DEFAULT, "free_sized"))(block, getpagesize());
    ((void (*)(void *, size_t, size_t))dlsym(RTLD_DEFAULT, "free_aligned_sized"))(valloc(1), 4096,
                                                                                  1);
}

SCENARIO(mallinfo_counts_live_bytes)
{
    size_t before = mallinfo2().uordblks;
    char *block = malloc(1000);
    assert(mallinfo2().uordblks == before + 1000 && mallinfo().uordblks == before + 1000);
    free(block);
    assert(mallinfo2().uordblks == before);
}

static long resident_megabytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    assert(fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    return pages * getpagesize() >> 20;
}

SCENARIO(memory_is_reused_and_given_back)
{
    for (int i = 0; i < 1000000; i++)
        free(malloc(200));
    assert(resident_megabytes() < 40);
    static void *blocks[250000];
    for (long size = 1000; size <= 2000000; size *= 2000) {
        int count = 250000000 / size;
        for (int i = 0; i < count; i++)
            blocks[i] = memset(malloc(size), 1, size);
        assert(resident_megabytes() > 230);
        for (int i = 0; i < count; i++)
            free(blocks[i]);
        assert(resident_megabytes() < 80);
    }
}

SCENARIO(growing_buffer_seldom_moves)
{
    char *buffer = NULL;
    size_t copied = 0, size = 3000000;
    for (size_t length = 0; length < size; length++) {
        char *grown = realloc(buffer, length + 1);
        copied += grown != buffer ? length : 0;
        buffer = grown;
        buffer[length] = length % 251;
    }
    for (size_t i = 0; i < size; i++)
        assert(buffer[i] == (char)(i % 251));
    assert(copied < 20 * size);
    free(buffer);
}

SCENARIO(untouched_memory_stays_untouched)
{
    char *block = malloc(400 << 20);
    block[300 << 20] = 1;
    block = realloc(block, 600 << 20);
    assert(block[300 << 20] == 1 && resident_megabytes() < 40);
    free(block);
}

/* Returns how many megabytes could be had. */
static size_t fill_memory(size_t size, void (*when_full)(void))
{
    void **newest = NULL;
    size_t count = 0;
    for (void **block; (block = malloc(size)) != NULL; newest = block, count++)
        *block = newest;
    assert(errno == ENOMEM);
    if (when_full != NULL)
        when_full();
    for (void **older; newest != NULL; newest = older) {
        older = *newest;
        free(newest);
    }
    return count * size >> 20;
}

static void free_local_if_wrong(void)
{
    char local;
    free(wrong ? &local : NULL);
}

SCENARIO(memory_runs_out_and_comes_back)
{
    assert(fill_memory(200, NULL) > 120);
    assert(fill_memory(5 << 20, NULL) > 120);
    assert(fill_memory(3000, free_local_if_wrong) > 120);
    /* Rebuilt, it needs an eighth more for its marks, and the rest varies with the layout. */
    free(memset(malloc(160 << 20), 1, 160 << 20));
}

SCENARIO(more_blocks_than_mappings)
{
    static char *blocks[70000];
    for (int i = 0; i < 70000; i++)
        assert((blocks[i] = malloc(10)) != NULL);
    for (int i = 0; i < 20000; i++)
        assert(mmap(NULL, 1, i % 2 ? PROT_NONE : PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) !=
               MAP_FAILED);
    blocks[69999][9 + wrong] = 0;
    for (int i = 0; i < 70000; i++)
        free(blocks[i]);
}
