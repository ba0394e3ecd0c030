#include "lab/harness/course_support.h"

#include "lab/harness/student.h"
#include "lab/harness/system.h"

#include <errno.h>
#include <unistd.h>

/* As in the lab. */
#define HEAP_LIMIT (20 * MIB)
/* The lab builds for 32 bits, and so a good mm.c may keep an address in an unsigned int. */
#define LOW_ADDRESS GIB

static size_t arena_bytes;
static char *arena, *heap;
static size_t heap_bytes;

void support_start(size_t bytes)
{
    arena_bytes = bytes;
}

EXPORT void *mem_space_get_addr(void);
EXPORT size_t mem_space_get_size(void);
EXPORT void *mem_sbrk(intptr_t increment);
EXPORT void *mem_heap_lo(void);
EXPORT void *mem_heap_hi(void);
EXPORT size_t mem_heapsize(void);
EXPORT size_t mem_pagesize(void);

void *mem_space_get_addr(void)
{
    if (arena == NULL)
        arena = system_map(arena_bytes);
    return arena;
}

size_t mem_space_get_size(void)
{
    return arena_bytes;
}

void *mem_heap_lo(void)
{
    if (heap == NULL)
        heap = system_map_near(LOW_ADDRESS, HEAP_LIMIT);
    return heap;
}

/* Editions of the lab pass an int or an intptr_t. A negative int is refused in either guise. */
void *mem_sbrk(intptr_t increment)
{
    if (mem_heap_lo() == NULL || (size_t)increment > HEAP_LIMIT - heap_bytes) {
        errno = ENOMEM;
        return (void *)-1;
    }
    heap_bytes += (size_t)increment;
    return heap + heap_bytes - increment;
}

void *mem_heap_hi(void)
{
    return (char *)mem_heap_lo() + heap_bytes - 1;
}

size_t mem_heapsize(void)
{
    return heap_bytes;
}

size_t mem_pagesize(void)
{
    return (size_t)getpagesize();
}

#define THEIRS_OR_OURS(function) (student_##function != NULL ? student_##function : function)

struct range support_arena(void)
{
    uintptr_t start = (uintptr_t)THEIRS_OR_OURS(mem_space_get_addr)();
    return (struct range){start, start + THEIRS_OR_OURS(mem_space_get_size)()};
}

struct range support_heap(void)
{
    return (struct range){(uintptr_t)THEIRS_OR_OURS(mem_heap_lo)(),
                          (uintptr_t)THEIRS_OR_OURS(mem_heap_hi)() + 1};
}

/* In memlib.c, mem_init is what makes the heap. */
void support_prepare(void)
{
    if (student_mm_init != NULL && student_mem_init != NULL && student_mem_reset_brk != NULL)
        student_mem_init(NULL, 0);
}

void support_reset_heap(void)
{
    heap_bytes = 0;
    if (student_mem_reset_brk != NULL)
        student_mem_reset_brk();
    else if (student_mem_init != NULL)
        student_mem_init(NULL, 0);
}
