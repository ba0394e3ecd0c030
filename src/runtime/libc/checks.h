/* The checks that the wrappers share. A wrapper judges only the bytes that its call really touches,
 * and nothing while heapguard itself is the caller. `call` is the name that the user wrote. */
#pragma once

#include "base/thread.h"
#include "runtime/heap/access.h"
#include "runtime/heap/shadow.h"
#include "runtime/libc/real.h"

/* How many bytes from here may be touched: ROOM_UNLIMITED outside the heap. */
INLINE size_t room_at(const void *pointer)
{
    return UNLIKELY(this_thread.busy) ? ROOM_UNLIMITED : access_room((uintptr_t)pointer);
}

/* For the busiest wrappers, which go straight on to libc if these hold, and else check in full. */
INLINE bool plainly_readable(const void *pointer, size_t size)
{
    return LIKELY(size <= access_plain_room((uintptr_t)pointer));
}

INLINE bool plainly_writable(const void *pointer, size_t size)
{
    return plainly_readable(pointer, size) &&
           LIKELY(!atomic_load_explicit(&shadow_in_use, memory_order_relaxed));
}

INLINE bool overlap(const void *to, size_t written, const void *from, size_t read)
{
    return UNLIKELY((uintptr_t)to - (uintptr_t)from < read ||
                    (uintptr_t)from - (uintptr_t)to < written);
}

/* What a write carries, as evidence for the report. */
struct payload {
    const void *source;
    bool terminated;
    bool offered; /* nothing has been written yet, and less might be */
};

COLD void refuse_range(const char *call, enum access_type type, const void *pointer, size_t size,
                       struct payload payload);
COLD void refuse_overlap(const char *call, const void *to, size_t size, const void *from);

INLINE void check_read(const char *call, const void *pointer, size_t size)
{
    if (UNLIKELY(size > room_at(pointer)))
        refuse_range(call, ACCESS_READ, pointer, size, (struct payload){0});
}

INLINE void check_write_of(const char *call, const void *pointer, size_t size,
                           struct payload payload)
{
    size_t room = room_at(pointer);
    if (UNLIKELY(size > room))
        refuse_range(call, ACCESS_WRITE, pointer, size, payload);
    else if (UNLIKELY(atomic_load_explicit(&shadow_in_use, memory_order_relaxed)) &&
             room != ROOM_UNLIMITED)
        access_note_write((uintptr_t)pointer, size);
}

INLINE void check_write(const char *call, const void *pointer, size_t size)
{
    check_write_of(call, pointer, size, (struct payload){0});
}

/* Copying a thing exactly onto itself passes: compilers do it for struct assignments. */
INLINE void check_apart(const char *call, const void *to, size_t written, const void *from,
                        size_t read)
{
    if (overlap(to, written, from, read) && to != from && read > 0 && written > 0)
        refuse_overlap(call, to, written, from);
}

/* The length of a string that the call reads to its end, or for at most `most` bytes. */
size_t check_string(const char *call, const char *string, size_t most);

/* For a string that only the kernel reads: outside the heap, a bad one is an error and no crash. */
INLINE void check_name(const char *call, const char *name)
{
    if (room_at(name) != ROOM_UNLIMITED)
        check_string(call, name, SIZE_MAX);
}

/* That a call has not read on into bytes that were never written. It takes a word to tell. */
INLINE void check_written(const char *call, const char *at)
{
    size_t room = room_at(at);
    if (room >= sizeof(uint64_t) && room != ROOM_UNLIMITED)
        access_check_string((uintptr_t)at, call);
}

/* For a call that may stop early: before it, that the string can be begun; and after it, that the
 * `touched` bytes were inside. The first returns the room, for the second. */
INLINE size_t check_string_start(const char *call, const char *string)
{
    size_t room = room_at(string);
    if (UNLIKELY(room == 0)) {
        access_refuse_string((uintptr_t)string, call);
        return ROOM_UNLIMITED;
    }
    return room;
}

INLINE void check_string_end(const char *call, const char *string, size_t room, size_t touched)
{
    if (UNLIKELY(touched > room))
        access_refuse_string((uintptr_t)string, call);
}

/* libc's own, unchecked. */
size_t plain_strlen(const char *string);
size_t plain_strnlen(const char *string, size_t most);
