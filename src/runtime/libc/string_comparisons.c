/* The str* functions that compare, and so stop at the first difference. */
#include "runtime/libc/checks.h"

#include <ctype.h>

typedef int comparison(const char *left, const char *right, size_t most);

/* How many bytes of each string a comparison reads. */
INLINE size_t bytes_compared(const char *left, const char *right, size_t most, bool any_case)
{
    size_t same = 0;
    while (same < most && left[same] != '\0' &&
           (left[same] == right[same] || (any_case && tolower((unsigned char)left[same]) ==
                                                          tolower((unsigned char)right[same]))))
        same++;
    return min_size(same + 1, most);
}

/* A string that lacks its terminator differs from its twin by a byte of the fresh fill. Without
 * marks, it takes a word of that to tell. */
static COLD void check_difference(const char *call, const char *left, const char *right,
                                  size_t most)
{
    size_t last = bytes_compared(left, right, most, false) - 1;
    const char *rest = (left[last] == '\0' ? right : left) + last;
    size_t room = room_at(rest);
    if ((left[last] == '\0' || right[last] == '\0') && room >= sizeof(uint64_t) &&
        room != ROOM_UNLIMITED)
        access_check_string((uintptr_t)rest, call);
}

/* Compares within the blocks first; only if that decides nothing does the call go outside one.
 * False if it does. */
INLINE bool compare_in_blocks(const char *call, comparison *real, const char *left,
                              const char *right, size_t most, int *order)
{
    size_t left_room = room_at(left);
    size_t room = min_size(left_room, room_at(right));
    *order = real(left, right, min_size(room, most));
    if (UNLIKELY(*order == 0 && most > room && plain_strnlen(left, room) == room)) {
        access_refuse_string((uintptr_t)(left_room == room ? left : right), call);
        *order = real(left, right, most);
        return false;
    }
    if (UNLIKELY((*order > INT8_MAX || *order < -INT8_MAX) && room != ROOM_UNLIMITED) &&
        !marks_count())
        check_difference(call, left, right, min_size(room, most));
    return true;
}

/* Most comparisons end within the few bytes that one look at the marks vouches for. */
static NOINLINE int compare_marked(const char *call, comparison *real, const char *left,
                                   const char *right, size_t most, bool any_case)
{
    const struct argument_fact *left_member = argument_member(left);
    const struct argument_fact *right_member = argument_member(right);
    __builtin_prefetch(left);
    __builtin_prefetch(right);
    size_t room = min_size(plain_room(left, left_member), plain_room(right, right_member));
    int order = real(left, right, min_size(room, most));
    if (LIKELY(order != 0) || most <= room || plain_strnlen(left, room) < room)
        return order;
    if (compare_in_blocks(call, real, left, right, most, &order)) {
        size_t size = bytes_compared(left, right, most, any_case);
        check_marked_string(call, left, size, left_member);
        check_marked_string(call, right, size, right_member);
    }
    return order;
}

INLINE int compare(const char *call, comparison *real, const char *left, const char *right,
                   size_t most, bool any_case)
{
    if (marks_count())
        return compare_marked(call, real, left, right, most, any_case);
    int order = 0;
    compare_in_blocks(call, real, left, right, most, &order);
    return order;
}

#define REPLACE_COMPARISONS(whole, limited, any_case)                                              \
    REPLACE(int, limited, const char *left, const char *right, size_t most)                        \
    {                                                                                              \
        return compare(#limited, REAL(limited), left, right, most, any_case);                      \
    }                                                                                              \
    REPLACE(int, whole, const char *left, const char *right)                                       \
    {                                                                                              \
        return compare(#whole, REAL(limited), left, right, SIZE_MAX, any_case);                    \
    }

REPLACE_COMPARISONS(strcmp, strncmp, false)
REPLACE_COMPARISONS(strcasecmp, strncasecmp, true)
