/* For calls that read a string only until they find something. They are judged beforehand, so the
 * diagnosis is the same whether or not a fence follows the string. */
#pragma once

#include "runtime/libc/checks.h"

struct search {
    const char *call;
    /* How many bytes the call would read, its last being what stops it. */
    size_t (*reads)(const char *string, const struct search *search);
    const char *text; /* the call's other arguments, for `reads` */
    int number;
    size_t context; /* how many of the bytes before it can decide whether a byte stops the call */
};

/* `room` is room_at(string). */
void search_check_watched(const struct search *search, const char *string, size_t room);

INLINE void search_check(struct search search, const char *string)
{
    size_t room = room_at(string);
    if (room != ROOM_UNLIMITED || marks_count())
        search_check_watched(&search, string, room);
}
