/* glibc's own ways to ask how much memory is in use. Tests find leaks by comparing their answers
 * before and after, and must not pass for nothing. */
#include "base/thread.h"
#include "runtime/joint/joint.h"

#include <errno.h>
#include <malloc.h>
#include <stdio.h>

static struct usage usage_now(void)
{
    if (thread_enter())
        return (struct usage){0};
    struct usage usage = allocator->usage();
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
