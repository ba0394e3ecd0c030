/* For calls that read a string only until they find something, and so are judged afterwards. To
 * look for the terminator first would take a whole buffer's time for each line of it. */
#pragma once

#include "runtime/libc/checks.h"

/* The search of a heap block that this thread is in. With it, one that runs into a fence gets the
 * same diagnosis as one that does not. */
struct search {
    const char *call, *string;
};
extern HIDDEN THREAD_LOCAL struct search search_under_way;

/* Returns the string's room, for the other two. */
INLINE size_t search_begin(const char *call, const char *string)
{
    size_t room = room_at(string);
    if (room != ROOM_UNLIMITED)
        search_under_way = (struct search){call, string};
    if (UNLIKELY(room == 0))
        access_refuse_string((uintptr_t)string, call);
    return room;
}

INLINE bool search_is_watched(size_t room)
{
    return room != ROOM_UNLIMITED || marks_count();
}

/* `stop` is the last byte that was read. */
INLINE void search_end(const char *call, const char *string, size_t room, const char *stop)
{
    size_t read = (size_t)(stop - string) + 1;
    search_under_way.string = NULL;
    if (UNLIKELY(read > room))
        access_refuse_string((uintptr_t)string, call);
    else if (marks_count())
        check_marked_string(call, string, read, argument_member(string));
}
