#include "runtime/libc/search.h"

enum { WINDOW = 256 };

/* Tries the search on terminated copies of the block's bytes, a window at a time. To look for the
 * terminator instead would take a whole buffer's time for each line of it. */
static NOINLINE bool stops_within(const struct search *search, const char *string, size_t room)
{
    if (search->context > WINDOW / 2)
        return search->reads(string, search) <= room;
    char window[WINDOW + 1];
    for (size_t at = 0;; at += WINDOW - search->context) {
        size_t size = min_size(room - at, WINDOW);
        plain_memcpy(window, string + at, size);
        window[size] = '\0';
        if (search->reads(window, search) <= size)
            return true;
        if (at + size == room)
            return false;
    }
}

void search_check_watched(const struct search *search, const char *string, size_t room)
{
    const struct argument_fact *member = argument_member(string);
    bool marked = marks_count();
    bool ends = room == ROOM_UNLIMITED || (room > 0 && string[room - 1] == '\0');
    if (ends && !marked)
        return;
    size_t length = plain_strnlen(string, min_size(room, WINDOW));
    bool is_short = length < min_size(room, WINDOW);
    if (!ends && !is_short && (room == 0 || !stops_within(search, string, room)))
        access_refuse_string((uintptr_t)string, search->call);
    else if (marked && !(is_short && length < plain_room(string, member)))
        check_marked_string(search->call, string, search->reads(string, search), member);
}
