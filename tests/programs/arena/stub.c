/* Correct: the malloc that a course hands out, to be preloaded into real programs. */
#include "mem.h"
#include "mem_os.h"
#include <string.h>

static void start(void)
{
    static int started;
    if (!started) {
        started = 1;
        mem_init();
    }
}

void *malloc(size_t size)
{
    start();
    return mem_alloc(size);
}

void *calloc(size_t count, size_t size)
{
    start();
    void *block = mem_alloc(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *realloc(void *block, size_t size)
{
    start();
    return mem_realloc(block, size);
}

void free(void *block)
{
    start();
    mem_free(block);
}
