/* Correct allocators of other designs. One of BUDDY, SLOTS, CLASSES and ARRAY chooses. */
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#ifdef BUDDY
/* For mem.h, with its own mem_space. */
enum { LOWEST = 5, HIGHEST = 17 };

struct buddy {
    unsigned order, free;
};

static _Alignas(16) char space[1 << HIGHEST];

#define AT(offset) ((struct buddy *)(space + (offset)))

void *mem_space_get_addr(void)
{
    return space;
}

size_t mem_space_get_size(void)
{
    return sizeof space;
}

void mem_init(void)
{
    *AT(0) = (struct buddy){HIGHEST, 1};
}

void *mem_alloc(size_t size)
{
    for (size_t at = 0; at < sizeof space; at += 1 << AT(at)->order) {
        struct buddy *block = AT(at);
        if (!block->free || size > (1 << block->order) - sizeof *block)
            continue;
        for (; block->order > LOWEST && size + sizeof *block <= 1U << (block->order - 1);
             block->order--)
            *AT(at + (1 << (block->order - 1))) = (struct buddy){block->order - 1, 1};
        block->free = 0;
        return block + 1;
    }
    return NULL;
}

void mem_free(void *pointer)
{
    if (pointer == NULL)
        return;
    size_t at = (char *)pointer - sizeof(struct buddy) - space;
    unsigned order = AT(at)->order;
    for (; order < HIGHEST && AT(at ^ 1 << order)->free && AT(at ^ 1 << order)->order == order;
         order++)
        at &= ~((size_t)1 << order);
    *AT(at) = (struct buddy){order, 1};
}

void mem_show(void (*print)(void *, size_t, int))
{
    for (size_t at = 0; at < sizeof space; at += 1 << AT(at)->order)
        print(AT(at), 1 << AT(at)->order, AT(at)->free);
}
#endif

#ifdef SLOTS
/* For mymalloc.h: small blocks of one size, handed out in turn. */
#include <stdlib.h>

enum { SLOT = 48 };

static char *pool, *busy;
static int count, turn;

int initMemory(int bytes)
{
    count = bytes / SLOT;
    pool = malloc(bytes);
    busy = calloc(count, 1);
    return bytes;
}

void *mymalloc(int size)
{
    for (int tries = 0; tries < count && size <= SLOT; tries++)
        if (!busy[turn = (turn + 1) % count]++)
            return pool + turn * SLOT;
        else
            busy[turn] = 1;
    return NULL;
}

int myfree(void *pointer)
{
    return pointer != NULL ? busy[((char *)pointer - pool) / SLOT] = 0 : -1;
}
#endif

#ifdef CLASSES
/* malloc on mmap: segregated lists that never merge, and a mapping for each large block. */
enum { CLASS_COUNT = 8, CHUNK = 65536 };

struct chunk {
    size_t size;
    struct chunk *next;
    char data[1];
};

#define HEADER __builtin_offsetof(struct chunk, data)
#define CHUNK_OF(pointer) ((struct chunk *)((char *)(pointer)-HEADER))

static struct chunk *lists[CLASS_COUNT];

static char *map(size_t size)
{
    char *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start != MAP_FAILED ? start : NULL;
}

static int class_of(size_t size)
{
    int class = 0;
    while (class < CLASS_COUNT && (32U << class) - HEADER < size)
        class ++;
    return class;
}

void free(void *pointer)
{
    if (pointer == NULL)
        return;
    struct chunk *chunk = CHUNK_OF(pointer);
    int class = class_of(chunk->size);
    if (class == CLASS_COUNT) {
        munmap(chunk, chunk->size + HEADER);
        return;
    }
    chunk->next = lists[class];
    lists[class] = chunk;
}

void *malloc(size_t size)
{
    int class = class_of(size);
    if (class == CLASS_COUNT) {
        struct chunk *large = size < SIZE_MAX / 2 ? (struct chunk *)map(size + HEADER) : NULL;
        return large != NULL ? large->size = size, large->data : NULL;
    }
    char *fresh = lists[class] == NULL ? map(CHUNK) : NULL;
    for (size_t at = 0; fresh != NULL && at < CHUNK; at += 32U << class) {
        ((struct chunk *)(fresh + at))->size = (32U << class) - HEADER;
        free(fresh + at + HEADER);
    }
    struct chunk *chunk = lists[class];
    return chunk != NULL ? lists[class] = chunk->next, chunk->data : NULL;
}

void *realloc(void *old, size_t size)
{
    char *moved = malloc(size);
    if (old == NULL || moved == NULL)
        return moved;
    for (size_t i = 0; i < size && i < CHUNK_OF(old)->size; i++)
        moved[i] = CHUNK_OF(old)->data[i];
    free(old);
    return moved;
}
#endif

#ifdef ARRAY
/* malloc on a static array: an implicit list that merges only while it searches. */
struct header {
    uint32_t size, busy;
    char data[];
};

static _Alignas(8) char heap[50000];

#define AFTER(each) ((struct header *)((each)->data + (each)->size))
#define END ((struct header *)(heap + sizeof heap))

void *malloc(size_t size)
{
    struct header *each = (struct header *)heap;
    if (each->size == 0)
        each->size = sizeof heap - sizeof *each;
    if (size == 0 || size > sizeof heap)
        return NULL;
    size = (size + 7) / 8 * 8;
    for (; each != END; each = AFTER(each)) {
        while (!each->busy && AFTER(each) != END && !AFTER(each)->busy)
            each->size += sizeof *each + AFTER(each)->size;
        if (each->busy || each->size < size)
            continue;
        if (each->size > size + sizeof *each) {
            *(struct header *)&each->data[size] = (struct header){each->size - size - sizeof *each};
            each->size = size;
        }
        each->busy = 1;
        return each->data;
    }
    return NULL;
}

void free(void *pointer)
{
    if (pointer != NULL)
        ((struct header *)pointer - 1)->busy = 0;
}

void *calloc(size_t count, size_t size)
{
    void *pointer = __builtin_mul_overflow(count, size, &size) ? NULL : malloc(size);
    return pointer != NULL ? memset(pointer, 0, size) : NULL;
}
#endif
