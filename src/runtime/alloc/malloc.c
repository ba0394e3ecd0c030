/* The malloc family: each function's own rules about its arguments, as glibc has them.
 * CALLER() notes the registers that the program's stack is unwound from. WIPES_STACK is explained
 * in arch/dead_stack.h, and changes nothing of what a function does. */
#include "runtime/alloc/fast_path.h"

#include "arch/dead_stack.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/libc/checks.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>

/* C23's, which older headers lack. */
void free_sized(void *pointer, size_t size);
void free_aligned_sized(void *pointer, size_t alignment, size_t size);

EXPORT WIPES_STACK void *malloc(size_t size)
{
    return alloc_block("malloc", &CALLER(), size, 0, false);
}

EXPORT WIPES_STACK void *calloc(size_t count, size_t size)
{
    return alloc_block("calloc", &CALLER(), bytes_of(count, size), 0, true);
}

EXPORT WIPES_STACK void free(void *pointer)
{
    if (pointer != NULL)
        alloc_free("free", &CALLER(), pointer);
}

EXPORT WIPES_STACK void free_sized(void *pointer, size_t size)
{
    (void)size;
    if (pointer != NULL)
        alloc_free("free_sized", &CALLER(), pointer);
}

EXPORT WIPES_STACK void free_aligned_sized(void *pointer, size_t alignment, size_t size)
{
    (void)alignment, (void)size;
    if (pointer != NULL)
        alloc_free("free_aligned_sized", &CALLER(), pointer);
}

EXPORT WIPES_STACK void *realloc(void *pointer, size_t size)
{
    if (pointer == NULL)
        return alloc_block("realloc", &CALLER(), size, 0, false);
    if (size != 0)
        return alloc_resize("realloc", &CALLER(), pointer, size);
    alloc_free("realloc", &CALLER(), pointer);
    return NULL;
}

/* An alignment that is no power of two is rounded up to one. */
static void *allocate_aligned(const char *name, const struct caller *caller, size_t alignment,
                              size_t size)
{
    if (alignment > SIZE_MAX / 2 + 1) {
        errno = EINVAL;
        return NULL;
    }
    return alloc_block(name, caller, size, alignment > 1 ? (size_t)2 << log2_of(alignment - 1) : 0,
                       false);
}

EXPORT WIPES_STACK void *memalign(size_t alignment, size_t size)
{
    return allocate_aligned("memalign", &CALLER(), alignment, size);
}

EXPORT WIPES_STACK void *aligned_alloc(size_t alignment, size_t size)
{
    return allocate_aligned("aligned_alloc", &CALLER(), alignment, size);
}

EXPORT WIPES_STACK int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0)
        return EINVAL;
    void *block = allocate_aligned("posix_memalign", &CALLER(), alignment, size);
    if (block == NULL)
        return ENOMEM;
    check_write("posix_memalign", result, sizeof *result);
    *result = block;
    return 0;
}

EXPORT WIPES_STACK void *valloc(size_t size)
{
    return allocate_aligned("valloc", &CALLER(), page_size(), size);
}

EXPORT WIPES_STACK void *pvalloc(size_t size)
{
    return allocate_aligned("pvalloc", &CALLER(), page_size(),
                            max_size(size, align_up(size, page_size())));
}

/* Exactly what was asked for: a program may use all of it, and the canary comes next. */
EXPORT size_t malloc_usable_size(void *pointer)
{
    struct block_facts facts;
    bool was_busy = thread_enter();
    bool found = allocator->find((uintptr_t)pointer, &facts);
    thread_leave(was_busy);
    return found && !facts.freed && facts.address == (uintptr_t)pointer ? facts.size : 0;
}

/* A program that wraps malloc itself reaches the real one by these names. */
#define ALSO_LIBCS(name)                                                                           \
    EXPORT __typeof__(name) __libc_##name __attribute__((alias(#name), SAME_ATTRIBUTES_AS(name)))
#ifdef __clang__
#define SAME_ATTRIBUTES_AS(name) nothrow
#else
#define SAME_ATTRIBUTES_AS(name) copy(name)
#endif

ALSO_LIBCS(malloc);
ALSO_LIBCS(calloc);
ALSO_LIBCS(realloc);
ALSO_LIBCS(memalign);
ALSO_LIBCS(free);
