#include "heapguard/mymalloc.h"

#include "runtime/arena/space.h"
#include "runtime/courses/library.h"
#include "runtime/report/report.h"

/* A bad pointer is an error that myfree can return. Damage is not. */
static void react(const struct finding *finding)
{
    if (finding->evidence == EVIDENCE_DAMAGE)
        report_finding(finding);
    else
        report_and_return(finding);
}

struct arena pool_arena = {.settings.react = react};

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
    pool_arena.settings.react = react;
    return true;
}

EXPORT int initMemory(int nBytes)
{
    library_enter();
    bool opened = nBytes > 0 && pool_arena.space.start == 0 && open_pool((size_t)nBytes);
    library_leave();
    return opened ? nBytes : 0;
}

EXPORT void *mymalloc(int nBytes)
{
    struct arena_call call = library_call(__func__, &CALLER());
    library_enter();
    void *block = nBytes >= 0 ? library_allocate(&pool_arena, NULL, (size_t)nBytes, call) : NULL;
    library_leave();
    return block;
}

EXPORT int myfree(void *p)
{
    struct arena_call call = library_call(__func__, &CALLER());
    library_enter();
    int size = p != NULL ? (int)arena_release(&pool_arena, p, call) : -1;
    library_leave();
    return size;
}

EXPORT int freeMemory(void)
{
    library_enter();
    struct range space = pool_arena.space;
    if (space.start != 0) {
        arena_check(&pool_arena, __func__);
        arena_close(&pool_arena);
        space_unmap(space);
    }
    library_leave();
    return space.start != 0 ? (int)range_length(space) : -1;
}
