#include "lab/arena/annotations.h"

#include "lab/arena/segments.h"
#include "lab/arena/watch.h"

#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#define TELL_VALGRIND(arena, request)                                                              \
    do {                                                                                           \
        if ((arena)->settings.annotated)                                                           \
            request;                                                                               \
    } while (0)
#else
#define TELL_VALGRIND(arena, request) ((void)(arena))
#endif

#define TELL_SHADOW(arena, call)                                                                   \
    do {                                                                                           \
        if (&__heapguard_arena_watch_1 != NULL && (arena)->settings.watched)                       \
            __heapguard_arena_watch_1.call;                                                        \
    } while (0)

/* Weak, so that they are there exactly when the program brings the sanitizer's runtime. */
typedef void sanitizer_call(const void *start, size_t length);
extern sanitizer_call __asan_poison_memory_region __attribute__((weak));
extern sanitizer_call __asan_unpoison_memory_region __attribute__((weak));
extern sanitizer_call __lsan_register_root_region __attribute__((weak));
extern sanitizer_call __lsan_unregister_root_region __attribute__((weak));

static void tell_sanitizer(const struct arena *arena, sanitizer_call *call, struct range bytes)
{
    if (arena->settings.annotated && call != NULL && bytes.start < bytes.end)
        call((const void *)bytes.start, range_length(bytes));
}

static struct range data_of(const struct block_facts *block)
{
    return (struct range){block->address, block->address + block->size};
}

/* Rebuilt code's checks forbid only whole words. A rear canary is at least one long. */
static struct range words_of(const struct block_facts *block)
{
    return (struct range){block->address, align_up(block->address + block->size, sizeof(uint64_t))};
}

/* An arena block may hold the only pointer to memory from malloc, which is then no leak. */
void annotate_open(struct arena *arena, arena_finder *find)
{
    TELL_SHADOW(arena, open((struct watched_arena){arena->space, find, arena, trace_stack}));
    TELL_VALGRIND(arena, VALGRIND_CREATE_MEMPOOL(arena, CHUNK_MIN_REAR, 0));
    tell_sanitizer(arena, __lsan_register_root_region, arena->space);
}

void annotate_close(const struct arena *arena)
{
    TELL_SHADOW(arena, close(arena->space));
    TELL_VALGRIND(arena, VALGRIND_DESTROY_MEMPOOL(arena));
    tell_sanitizer(arena, __lsan_unregister_root_region, arena->space);
    annotate_allow(arena, (struct range){arena->space.start, arena_touched_end(arena)});
}

void annotate_enter(const struct arena *arena)
{
    TELL_SHADOW(arena, enter());
    TELL_VALGRIND(arena, VALGRIND_DISABLE_ERROR_REPORTING);
}

void annotate_leave(const struct arena *arena)
{
    TELL_VALGRIND(arena, VALGRIND_ENABLE_ERROR_REPORTING);
    TELL_SHADOW(arena, leave());
}

void annotate_allow(const struct arena *arena, struct range bytes)
{
    if (bytes.start < bytes.end)
        TELL_VALGRIND(arena, (void)VALGRIND_MAKE_MEM_UNDEFINED(bytes.start, range_length(bytes)));
    tell_sanitizer(arena, __asan_unpoison_memory_region, bytes);
}

void annotate_forbid(const struct arena *arena, struct range bytes)
{
    if (bytes.start >= bytes.end)
        return;
    TELL_VALGRIND(arena, (void)VALGRIND_MAKE_MEM_NOACCESS(bytes.start, range_length(bytes)));
    TELL_SHADOW(arena, forbid(bytes));
    tell_sanitizer(arena, __asan_poison_memory_region, bytes);
}

void annotate_allocated(const struct arena *arena, const struct block_facts *block)
{
    TELL_VALGRIND(arena, VALGRIND_MEMPOOL_ALLOC(arena, block->address, block->size));
    annotate_allow(arena, data_of(block));
    TELL_SHADOW(arena, allocated(data_of(block), block->address));
}

void annotate_freed(const struct arena *arena, const struct block_facts *block)
{
    TELL_VALGRIND(arena, VALGRIND_MEMPOOL_FREE(arena, block->address));
    annotate_forbid(arena, words_of(block));
}

void annotate_resized(const struct arena *arena, const struct block_facts *old,
                      const struct block_facts *block)
{
    uintptr_t kept_end = block->address + min_size(old->size, block->size);
    TELL_VALGRIND(arena, VALGRIND_MEMPOOL_CHANGE(arena, old->address, block->address, block->size));
    annotate_forbid(arena, (struct range){kept_end, data_of(old).end});
    annotate_allow(arena, (struct range){kept_end, data_of(block).end});
    TELL_SHADOW(arena, forbid(words_of(old)));
    TELL_SHADOW(arena, allocated(data_of(block), kept_end));
}

void annotate_suspend(const struct arena *arena)
{
    struct range touched = {arena->space.start, arena_touched_end(arena)};
    tell_sanitizer(arena, __asan_unpoison_memory_region, touched);
}

/* Other threads may be using their blocks, so those are not forbidden even for a moment. */
void annotate_resume(const struct arena *arena)
{
    if (!arena->settings.annotated)
        return;
    uintptr_t from = arena->space.start;
    for (const struct segment *segment = segments_at(arena, from); segment != NULL;
         segment = segment->after) {
        if (segment->state != SEGMENT_LIVE)
            continue;
        struct range data = data_of(&segment->block);
        tell_sanitizer(arena, __asan_poison_memory_region, (struct range){from, data.start});
        from = data.end;
    }
    tell_sanitizer(arena, __asan_poison_memory_region,
                   (struct range){from, arena_touched_end(arena)});
}
