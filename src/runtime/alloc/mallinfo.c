/* glibc's own ways to ask how much memory is in use. Tests find leaks by comparing their answers
 * before and after, and must not pass for nothing. */
#include "base/options.h"
#include "base/thread.h"
#include "lab/arena/malloc_arena.h"
#include "runtime/heap/totals.h"

#include <errno.h>
#include <malloc.h>
#include <stdio.h>

struct usage {
    size_t live;   /* what the program asked for, and has not freed */
    size_t system; /* all that is mapped for blocks, with their guards and the quarantine */
};

static void add_block(const struct block_facts *block, void *usage)
{
    ((struct usage *)usage)->live += block->size;
}

static struct usage arena_usage(void)
{
    struct usage usage = {.system = options.arena};
    malloc_arena_lock();
    malloc_arena_visit(add_block, &usage);
    malloc_arena_unlock();
    return usage;
}

static struct usage heap_usage(void)
{
    struct usage usage = {.live = (size_t)totals_read().bytes};
    world_acquire();
    for (const struct span *span = newest_span; span != NULL; span = span->older)
        usage.system += span->bytes;
    world_release();
    usage.system = max_size(usage.system, usage.live);
    return usage;
}

static struct usage usage_now(void)
{
    if (thread_enter())
        return (struct usage){0};
    struct usage usage = options.arena != 0 ? arena_usage() : heap_usage();
    thread_leave(false);
    return usage;
}

EXPORT struct mallinfo2 mallinfo2(void)
{
    size_t bytes = usage_now().live;
    return (struct mallinfo2){.arena = bytes, .uordblks = bytes};
}

EXPORT struct mallinfo mallinfo(void)
{
    int bytes = (int)usage_now().live;
    return (struct mallinfo){.arena = bytes, .uordblks = bytes};
}

/* These two keep to glibc's layout, which scripts read, but leave out what has no meaning here. */
EXPORT void malloc_stats(void)
{
    static const char *const headings[] = {"Arena 0", "Total (incl. mmap)"};
    struct usage usage = usage_now();
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        (void)fprintf(stderr, "%s:\nsystem bytes     = %10zu\nin use bytes     = %10zu\n",
                      headings[i], usage.system, usage.live);
}

EXPORT int malloc_info(int flags, FILE *stream)
{
    static const char *const parts[][2] = {
        {"<malloc version=\"1\">\n<heap nr=\"0\">\n<sizes>\n</sizes>\n", "</heap>\n"},
        {"<total type=\"mmap\" count=\"0\" size=\"0\"/>\n", "</malloc>\n"},
    };
    if (flags != 0)
        return EINVAL;
    struct usage usage = usage_now();
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        (void)fprintf(stream,
                      "%s<total type=\"fast\" count=\"0\" size=\"0\"/>\n"
                      "<total type=\"rest\" count=\"1\" size=\"%zu\"/>\n"
                      "<system type=\"current\" size=\"%zu\"/>\n%s",
                      parts[i][0], usage.system - usage.live, usage.system, parts[i][1]);
    return 0;
}
