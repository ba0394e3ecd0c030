#include "heapguard/mymalloc.h"

#include "lab/arena/space.h"
#include "lab/courses/library.h"
#include "runtime/report/report.h"

enum { MESSAGE_BYTES = 256 };

/* A bad pointer is an error that myfree can return. Damage is not. */
static void react(const struct finding *finding)
{
    if (finding->evidence == EVIDENCE_DAMAGE)
        report_finding(finding);
    else
        report_and_return(finding);
}

/* Before there is a pool too. */
static void enter(void)
{
    library_enter();
    pool_arena.settings.react = react;
}

static bool open_pool(size_t bytes)
{
    struct range space = space_map(bytes);
    if (space.start == 0)
        return false;
    if (!library_open(&pool_arena, space)) {
        space_unmap(space);
        return false;
    }
    pool_arena.settings.fit = FIT_BEST;
    pool_arena.settings.splits_far_end = true;
    return true;
}

EXPORT int initMemory(int nBytes)
{
    library_enter();
    bool opened = nBytes > 0 && pool_arena.space.start == 0 && open_pool((size_t)nBytes);
    library_leave();
    return opened ? nBytes : 0;
}

static void say_why_not(int bytes)
{
    size_t largest = 0;
    struct arena_tile hole;
    for (uintptr_t at = arena_first_free(&pool_arena); arena_tile_at(&pool_arena, at, &hole);
         at = arena_next_free(&pool_arena, at, "mymalloc"))
        largest = max_size(largest, hole.room);
    char buffer[MESSAGE_BYTES];
    struct text message = TEXT_OVER(buffer);
    text_format(&message, "heapguard: mymalloc(%d) gives NULL: ", bytes);
    if (bytes < 0)
        text_add(&message, "a size cannot be negative\n");
    else if (pool_arena.space.start == 0)
        text_add(&message, "there is no pool. Call initMemory first\n");
    else if (largest > 0 && (size_t)bytes <= largest)
        text_add(&message, "the option fail asks for that\n");
    else
        text_format(&message, "not enough memory. The largest free block has room for %zu bytes\n",
                    largest);
    report_print(&message);
}

EXPORT void *mymalloc(int nBytes)
{
    struct arena_call call = library_call(__func__, &CALLER());
    enter();
    void *block = nBytes >= 0 ? library_allocate(&pool_arena, NULL, (size_t)nBytes, call) : NULL;
    if (block == NULL)
        say_why_not(nBytes);
    library_leave();
    return block;
}

EXPORT int myfree(void *p)
{
    struct arena_call call = library_call(__func__, &CALLER());
    enter();
    int size = p != NULL ? (int)library_free(&pool_arena, p, call) : -1;
    library_leave();
    return size;
}

EXPORT int freeMemory(void)
{
    enter();
    struct range space = pool_arena.space;
    if (space.start != 0) {
        arena_check(&pool_arena, __func__);
        arena_close(&pool_arena);
        space_unmap(space);
    }
    library_leave();
    return space.start != 0 ? (int)range_length(space) : -1;
}
