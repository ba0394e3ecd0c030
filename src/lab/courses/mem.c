/* mem.h, and the set-up half of mem_os.h. */
#include "heapguard/mem.h"
#include "heapguard/mem_os.h"
#include "heapguard/mem_space.h"

#include "lab/courses/library.h"
#include "runtime/report/report.h"

#include "base/thread.h"
#include "lab/arena/space.h"
#include <errno.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MESSAGE_BYTES = 256 };

/* A program may build its malloc on mem_alloc. What this library itself takes from malloc, as its
 * unwinder does, then comes back in through mem.h. Those blocks are kept aside in an arena of their
 * own, where the program's mem_init does not wipe them and its mem_show does not list them. */
#define INTERNAL_BYTES (2 * MIB)

static struct arena internal_arena = {.settings.react = report_finding};
static atomic_bool opened;

/* Whether `pointer` is such a block; or for NULL, whether this is such a call. */
static bool internal_block_is(const void *pointer)
{
    return pointer == NULL ? this_thread.busy
                           : opened && range_holds(internal_arena.space, (uintptr_t)pointer);
}

/* These take NULL too. */
static void *internal_block_resize(void *pointer, size_t size)
{
    library_enter();
    if (!opened) {
        struct range space = space_map(INTERNAL_BYTES);
        opened = space.start != 0 && arena_open(&internal_arena, space);
    }
    void *block =
        arena_resize(&internal_arena, pointer, size, (struct arena_call){.name = "realloc"});
    library_leave();
    return block;
}

static void internal_block_free(void *pointer)
{
    library_enter();
    if (pointer != NULL)
        arena_free(&internal_arena, pointer, (struct arena_call){.name = "free"});
    library_leave();
}

static size_t internal_block_size(const void *pointer)
{
    library_enter();
    struct block_facts block;
    bool found = arena_find_live(&internal_arena, pointer, &block);
    library_leave();
    return found ? block.size : 0;
}

static mem_fit_function_t *fit_handler;
static bool logging;

static PRINTF_LIKE(1, 2) void log_call(const char *format, ...)
{
    if (!logging)
        return;
    int saved_errno = errno;
    char buffer[MESSAGE_BYTES];
    struct text line = TEXT_OVER(buffer);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&line, format, arguments);
    va_end(arguments);
    text_write(&line, STDERR_FILENO);
    errno = saved_errno;
}

EXPORT void mem_init(void)
{
    library_enter();
    uintptr_t start = (uintptr_t)mem_space_get_addr();
    library_open(&mem_arena, (struct range){start, start + mem_space_get_size()});
    library_leave();
}

static void enter(void)
{
    library_enter();
    if (mem_arena.space.start == 0)
        mem_init();
}

static uintptr_t ask_fit_handler(size_t size)
{
    mem_free_block_t *chosen = fit_handler((mem_free_block_t *)arena_first_free(&mem_arena), size);
    struct arena_tile tile;
    bool is_free = arena_tile_at(&mem_arena, (uintptr_t)chosen, &tile) && tile.free &&
                   tile.bytes.start == (uintptr_t)chosen;
    if (chosen == NULL || (is_free && tile.room >= size))
        return (uintptr_t)chosen;
    char buffer[MESSAGE_BYTES];
    struct text message = TEXT_OVER(buffer);
    text_format(&message, "heapguard: a request for %zu bytes fails, as the fit handler chose ",
                size);
    if (is_free)
        text_format(&message, "a free block with room for only %zu\n", tile.room);
    else
        text_format(&message, "%p, which is not a free block\n", (void *)chosen);
    report_print(&message);
    return 0;
}

EXPORT void mem_set_fit_handler(mem_fit_function_t *handler)
{
    enter();
    fit_handler = handler;
    mem_arena.settings.choose = handler != NULL ? ask_fit_handler : NULL;
    library_leave();
}

EXPORT void *mem_alloc(size_t size)
{
    struct arena_call call = library_call(__func__, &CALLER());
    if (internal_block_is(NULL))
        return internal_block_resize(NULL, size);
    enter();
    void *block = library_allocate(&mem_arena, NULL, size, call);
    log_call("mem_alloc(%zu) = %p\n", size, block);
    library_leave();
    return block;
}

EXPORT void *mem_realloc(void *pointer, size_t size)
{
    struct arena_call call = library_call(__func__, &CALLER());
    if (internal_block_is(pointer))
        return internal_block_resize(pointer, size);
    enter();
    void *block = library_allocate(&mem_arena, pointer, size, call);
    log_call("mem_realloc(%p, %zu) = %p\n", pointer, size, block);
    library_leave();
    return block;
}

EXPORT void mem_free(void *pointer)
{
    struct arena_call call = library_call(__func__, &CALLER());
    if (internal_block_is(pointer)) {
        internal_block_free(pointer);
        return;
    }
    enter();
    log_call("mem_free(%p)\n", pointer);
    if (pointer != NULL)
        library_free(&mem_arena, pointer, call);
    library_leave();
}

EXPORT size_t mem_get_size(void *pointer)
{
    if (internal_block_is(pointer))
        return internal_block_size(pointer);
    library_enter();
    struct block_facts block;
    bool found = arena_find_live(&mem_arena, pointer, &block);
    library_leave();
    return found ? block.size : 0;
}

EXPORT void mem_show(void (*print)(void *start, size_t size, int is_free))
{
    enter();
    FOR_EACH_TILE (tile, &mem_arena)
        print((void *)tile.bytes.start, range_length(tile.bytes), tile.free);
    library_leave();
}

EXPORT void mem_set_logging(int enabled)
{
    library_enter();
    logging = enabled != 0;
    library_leave();
}
