/* The default space of mem.h's arena. */
#include "heapguard/mem_space.h"

#include "lab/arena/space.h"
#include "lab/courses/library.h"
#include "runtime/report/report.h"

#include <unistd.h>

static struct range mapped_space(void)
{
    library_enter();
    size_t bytes = arena_bytes_from_options();
    if (library_space.start == 0)
        library_space = space_map(bytes);
    if (library_space.start == 0) {
        char buffer[128];
        struct text message = TEXT_OVER(buffer);
        text_format(&message, "heapguard: there is no memory for an arena of %zu bytes\n", bytes);
        report_print(&message);
        _exit(STATUS_BAD_USAGE);
    }
    library_leave();
    return library_space;
}

/* Weak, so that the program's own definitions win in a static link too. */
EXPORT __attribute__((weak)) void *mem_space_get_addr(void)
{
    return (void *)mapped_space().start;
}

EXPORT __attribute__((weak)) size_t mem_space_get_size(void)
{
    return mapped_space().end - mapped_space().start;
}
