/* For calls that read a string only until they find something, and so are judged afterwards. To
 * look for the terminator first would take a whole buffer's time for each line of it. */
#pragma once

#include "runtime/libc/checks.h"

/* The search that this thread is in. With it, one that runs into a fence gets the
 * same diagnosis as one that does not. */
struct search {
    const char *call, *string;
};
extern HIDDEN THREAD_LOCAL struct search search_under_way;

INLINE void search_begin(const char *call, const char *string)
{
    search_under_way = (struct search){call, string};
}

void search_check(const char *call, const char *string, size_t read);

/* `stop`, the last byte that was read, is worked out only if it matters. */
#define SEARCH_END(call, searched, stop)                                                           \
    do {                                                                                           \
        search_under_way.string = NULL;                                                            \
        size_t room = shadow_active() ? 0 : heap_plain_room((uintptr_t)(searched));                \
        size_t last = room != ROOM_UNLIMITED ? (size_t)((stop) - (searched)) : 0;                  \
        if (last >= room)                                                                          \
            search_check(call, searched, last + 1);                                                \
    } while (false)
