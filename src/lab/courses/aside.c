#include "lab/courses/aside.h"

#include "base/thread.h"
#include "lab/arena/space.h"
#include "lab/courses/library.h"
#include "runtime/report/report.h"

#include <stdatomic.h>

#define ASIDE_BYTES (2 * MIB)

static struct arena arena = {.settings.react = report_finding};
static atomic_bool opened;

bool aside_is_for(const void *pointer)
{
    return pointer == NULL ? this_thread.busy
                           : opened && range_holds(arena.space, (uintptr_t)pointer);
}

void *aside_resize(void *pointer, size_t size)
{
    library_enter();
    if (!opened) {
        struct range space = space_map(ASIDE_BYTES);
        opened = space.start != 0 && arena_open(&arena, space);
    }
    void *block = arena_resize(&arena, pointer, size, (struct arena_call){.name = "realloc"});
    library_leave();
    return block;
}

void aside_release(void *pointer)
{
    library_enter();
    if (pointer != NULL)
        arena_free(&arena, pointer, (struct arena_call){.name = "free"});
    library_leave();
}

size_t aside_size(const void *pointer)
{
    library_enter();
    struct block_facts block;
    bool found = arena_find_live(&arena, pointer, &block);
    library_leave();
    return found ? block.size : 0;
}
