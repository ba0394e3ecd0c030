/* The checks that the wrappers share. A wrapper judges only the bytes that its call really touches,
 * and nothing while heapguard itself is the caller. `call` is the name that the user wrote.
 *
 * Without rebuilt code only the heap's bounds are known. With it, so are those of variables and
 * members, and which bytes are set. Any check may return, and the call is then made in full. */
#pragma once

#include "base/thread.h"
#include "runtime/access/access.h"
#include "runtime/heap/room.h"
#include "runtime/libc/argument_facts.h"
#include "runtime/libc/real.h"

/* Whether there are marks to consult and to keep up. */
INLINE bool marks_count(void)
{
    return shadow_active() && !this_thread.busy;
}

/* How many bytes from here are in a heap block: ROOM_UNLIMITED outside the heap. Nothing may be
 * read past them before it is judged, as a fence may come next. */
INLINE size_t room_at(const void *pointer)
{
    return UNLIKELY(this_thread.busy) ? ROOM_UNLIMITED : heap_room((uintptr_t)pointer);
}

/* Whether anything could be found wrong with an access here. */
INLINE bool is_watched(const void *pointer)
{
    return marks_count() || room_at(pointer) != ROOM_UNLIMITED;
}

/* How many of the next `most` bytes may be touched. With marks, that takes time for each. */
INLINE size_t reach_of(const void *pointer, size_t most, const struct argument_fact *member)
{
    if (UNLIKELY(this_thread.busy))
        return most;
    return access_reach((uintptr_t)pointer, min_size(most, member_room(member, pointer)));
}

/* For the busiest wrappers, which go straight on to libc if it holds, and else check in full. Each
 * is compiled with `marked` and without, so that the second needs no frame. */
INLINE bool is_plain(bool marked, const void *pointer, size_t size)
{
    return marked ? size - 1 < access_plain_room((uintptr_t)pointer)
                  : LIKELY(size <= heap_plain_room((uintptr_t)pointer));
}

/* How many of the next few bytes are set, and may be touched. Only if marks_count. */
INLINE size_t plain_room(const void *pointer, const struct argument_fact *member)
{
    return min_size(access_plain_room((uintptr_t)pointer), member_room(member, pointer));
}

INLINE bool overlap(const void *to, size_t written, const void *from, size_t read)
{
    return UNLIKELY((uintptr_t)to - (uintptr_t)from < read ||
                    (uintptr_t)from - (uintptr_t)to < written);
}

/* SIZE_MAX, which fits nowhere, if it overflows. */
INLINE size_t bytes_of(size_t count, size_t size)
{
    size_t bytes = 0;
    return __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes;
}

/* What else is known of a write. */
struct payload {
    const void *source;
    const struct argument_fact *member; /* which it has to stay in */
    uint8_t element_size;               /* of that member, if not 1 */
    bool terminated;
    bool offered; /* nothing has been written yet, and less might be */
    bool copied;  /* the bytes stay as set or unset as those at `source` */
};

COLD void refuse_range(const char *call, enum access_type type, const void *pointer, size_t size,
                       const struct payload *payload);
COLD void refuse_overlap(const char *call, const void *to, size_t size, const void *from);

/* These say whether all was well. */
INLINE bool check_read(const char *call, const void *pointer, size_t size)
{
    bool fits = LIKELY(reach_of(pointer, size, NULL) == size);
    if (!fits)
        refuse_range(call, ACCESS_READ, pointer, size, &(struct payload){0});
    return fits;
}

bool check_marked_write(const char *call, const void *pointer, size_t size,
                        const struct payload *payload);

INLINE bool check_write_of(const char *call, const void *pointer, size_t size,
                           struct payload payload)
{
    if (marks_count())
        return check_marked_write(call, pointer, size, &payload);
    bool fits = LIKELY(size <= room_at(pointer));
    if (!fits)
        refuse_range(call, ACCESS_WRITE, pointer, size, &payload);
    return fits;
}

INLINE bool check_write(const char *call, const void *pointer, size_t size)
{
    return check_write_of(call, pointer, size, (struct payload){0});
}

/* For what libc has stored in memory of its own choosing, or was found to fit. */
INLINE void note_written(const void *pointer, size_t size)
{
    if (marks_count())
        access_note_write((uintptr_t)pointer, size);
}

/* Copying a thing exactly onto itself passes: compilers do it for struct assignments. */
INLINE void check_apart(const char *call, const void *to, size_t written, const void *from,
                        size_t read)
{
    if (overlap(to, written, from, read) && to != from && read > 0 && written > 0)
        refuse_overlap(call, to, written, from);
}

/* Most of _FORTIFY_SOURCE's forms refuse a size beyond the capacity that the compiler knew of,
 * and are otherwise the plain function. libc says a word or two; this says where, and how much. */
void check_capacity(const char *call, const void *pointer, size_t size, size_t capacity);

/* The length of a string that the call reads to its end, or for at most `most` bytes. */
size_t check_string_in(const char *call, const char *string, size_t most,
                       const struct argument_fact *member);

INLINE size_t check_string(const char *call, const char *string, size_t most)
{
    return check_string_in(call, string, most, argument_member(string));
}

/* The same, where the length is of no use. */
INLINE void check_text(const char *call, const char *string)
{
    if (is_watched(string))
        check_string(call, string, SIZE_MAX);
}

/* For a string that only the kernel reads: a wild one is an error and no crash. */
void check_name(const char *call, const char *name);

/* For the first `size` bytes of a string, which are within any heap block. Only if marks_count. */
void check_marked_string(const char *call, const char *string, size_t size,
                         const struct argument_fact *member);

/* libc's own, unchecked. */
size_t plain_strlen(const char *string);
size_t plain_strnlen(const char *string, size_t most);
void plain_memcpy(void *to, const void *from, size_t size);
