/* A lock, condition variable or semaphore that nobody has initialised may work by luck in a plain
 * program, where fresh memory is often zero. Here it would fail without a word, or hang. */
#pragma once

#include "runtime/libc/checks.h"

void ready_check_closely(const char *call, const void *object, size_t size);

INLINE void check_ready(const char *call, const void *object, size_t size)
{
    size_t room = marks_count() ? plain_room(object, NULL) : room_at(object);
    /* Every byte of a fill has its top bit set. */
    if (room != ROOM_UNLIMITED &&
        UNLIKELY(room < size || *(const volatile signed char *)object < 0))
        ready_check_closely(call, object, size);
}
