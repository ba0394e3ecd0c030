/* A small allocator for mem.h, with one mistake for `heapguard judge` to find.
 * With -DFIXED it keeps every rule. */
#include "mem.h"
#include "mem_os.h"
#include "mem_space.h"

struct header {
    size_t size; /* of the bytes after it */
    size_t busy;
};

#define FIRST ((struct header *)mem_space_get_addr())
#define END ((struct header *)((char *)FIRST + mem_space_get_size()))

static struct header *after(struct header *block)
{
    return (struct header *)((char *)(block + 1) + block->size);
}

void mem_init(void)
{
    *FIRST = (struct header){mem_space_get_size() - sizeof(struct header), 0};
}

static void split(struct header *block, size_t size)
{
    size_t rest = block->size - size - sizeof *block;
    block->size = size;
    *after(block) = (struct header){rest, 0};
}

void *mem_alloc(size_t size)
{
    if (size == 0 || size > mem_space_get_size())
        return NULL;
#ifdef FIXED
    size = (size + 15) / 16 * 16;
#else
    size = (size + 15) / 16 * 16 - 8;
#endif
    for (struct header *block = FIRST; block < END; block = after(block)) {
        while (!block->busy && after(block) < END && !after(block)->busy)
            block->size += sizeof *block + after(block)->size;
        if (block->busy || block->size < size)
            continue;
        if (block->size > size + sizeof *block)
            split(block, size);
        block->busy = 1;
        return block + 1;
    }
    return NULL;
}

void mem_free(void *pointer)
{
    if (pointer != NULL)
        ((struct header *)pointer - 1)->busy = 0;
}
