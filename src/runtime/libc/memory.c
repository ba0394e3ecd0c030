/* The mem* functions and their kin. They may run from one member of a struct into the next. */
#include "runtime/libc/unset.h"

#include <string.h>

static bool check_move(const char *call, void *to, const void *from, size_t size)
{
    bool readable = check_read(call, from, size);
    return check_write_of(call, to, size, (struct payload){from, .copied = true}) && readable;
}

static void check_copy(const char *call, void *to, const void *from, size_t size)
{
    if (check_move(call, to, from, size))
        check_apart(call, to, size, from, size);
}

/* Opens the definition of checked_NAME, after those of NAME and quick_NAME, which go straight to
 * libc if `plain` holds. */
#define REPLACE_QUICKLY(type, name, plain, parameters, values)                                     \
    static NOINLINE type checked_##name parameters;                                                \
    INLINE type quick_##name parameters;                                                           \
    REPLACE(type, name, UNPACK parameters)                                                         \
    {                                                                                              \
        return quick_##name values;                                                                \
    }                                                                                              \
    INLINE type choose_##name(bool marked, UNPACK parameters)                                      \
    {                                                                                              \
        return LIKELY((plain) && REAL_IF_FOUND(name) != NULL) ? REAL_IF_FOUND(name) values         \
                                                              : checked_##name values;             \
    }                                                                                              \
    static NOINLINE type marked_##name parameters                                                  \
    {                                                                                              \
        return choose_##name(true, UNPACK values);                                                 \
    }                                                                                              \
    INLINE type quick_##name parameters                                                            \
    {                                                                                              \
        return shadow_active() ? marked_##name values : choose_##name(false, UNPACK values);       \
    }                                                                                              \
    static NOINLINE type checked_##name parameters

/* A function, and the form that _FORTIFY_SOURCE turns it into. */
#define REPLACE_COPY(name, check, may_overlap)                                                     \
    REPLACE_QUICKLY(void *, name,                                                                  \
                    ((may_overlap) || !overlap(to, size, from, size)) &&                           \
                        is_plain(marked, from, size) && is_plain(marked, to, size),                \
                    (void *to, const void *from, size_t size), (to, from, size))                   \
    {                                                                                              \
        check(#name, to, from, size);                                                              \
        return REAL(name)(to, from, size);                                                         \
    }                                                                                              \
    REPLACE(void *, __##name##_chk, void *to, const void *from, size_t size, size_t capacity)      \
    {                                                                                              \
        if (LIKELY(size <= capacity))                                                              \
            return quick_##name(to, from, size);                                                   \
        check(#name, to, from, size);                                                              \
        return REAL(__##name##_chk)(to, from, size, capacity);                                     \
    }

REPLACE_COPY(memcpy, check_copy, false)
REPLACE_COPY(mempcpy, check_copy, false)
REPLACE_COPY(memmove, check_move, true)
ALSO_NAMED(mempcpy, __mempcpy)

void plain_memcpy(void *to, const void *from, size_t size)
{
    REAL(memcpy)(to, from, size);
}

/* The heap fills its blocks with it. */
REPLACE_QUICKLY(void *, memset, this_thread.busy || is_plain(marked, to, size),
                (void *to, int byte, size_t size), (to, byte, size))
{
    check_write("memset", to, size);
    return REAL(memset)(to, byte, size);
}

REPLACE(void *, __memset_chk, void *to, int byte, size_t size, size_t capacity)
{
    check_write("memset", to, size);
    return REAL(__memset_chk)(to, byte, size, capacity);
}

/* The result rests on the bytes up to the first that differs. */
static size_t bytes_that_decide(const char *left, const char *right, size_t size)
{
    size_t same = 0;
    while (size - same >= sizeof(uint64_t) &&
           load_word((uintptr_t)left + same) == load_word((uintptr_t)right + same))
        same += sizeof(uint64_t);
    while (same < size && left[same] == right[same])
        same++;
    return min_size(same + 1, size);
}

/* Unlike strncmp, it may read all of both objects, and glibc's does. */
REPLACE_QUICKLY(int, memcmp,
                is_plain(marked, left, size) && is_plain(marked, right, size) &&
                    !(marked && argument_facts_pending != 0),
                (const void *left, const void *right, size_t size), (left, right, size))
{
    const struct argument_fact *left_layout = argument_layout(left);
    const struct argument_fact *right_layout = argument_layout(right);
    bool readable = check_read("memcmp", left, size);
    if (check_read("memcmp", right, size) && readable && marks_count()) {
        size_t used = bytes_that_decide(left, right, size);
        check_set("memcmp", left, size, used, left_layout);
        check_set("memcmp", right, size, used, right_layout);
    }
    return REAL(memcmp)(left, right, size);
}

/* Compilers turn memcmp into these two. */
REPLACE(int, bcmp, const void *left, const void *right, size_t size)
{
    return quick_memcmp(left, right, size);
}
ALSO_NAMED(memcmp, __memcmpeq)

static const char *find_byte(const char *call, const char *bytes, int byte, size_t size);

REPLACE(const void *, memchr, const void *bytes, int byte, size_t size)
{
    return is_plain(shadow_active(), bytes, size) ? REAL(memchr)(bytes, byte, size)
                                                  : find_byte("memchr", bytes, byte, size);
}

/* It reads only as far as the first match. */
static NOINLINE const char *find_byte(const char *call, const char *bytes, int byte, size_t size)
{
    size_t room = room_at(bytes);
    const char *found = REAL(memchr)(bytes, byte, min_size(size, room));
    size_t read = found != NULL ? (size_t)(found - bytes) + 1 : size;
    size_t reach = reach_of(bytes, read, NULL);
    if (LIKELY(reach == read))
        return found;
    check_read(call, bytes, reach + 1);
    return REAL(memchr)(bytes, byte, size);
}

REPLACE(const void *, rawmemchr, const void *bytes, int byte)
{
    return find_byte("rawmemchr", bytes, byte, PTRDIFF_MAX);
}

REPLACE(void *, memccpy, void *to, const char *from, int byte, size_t size)
{
    const char *found = find_byte("memccpy", from, byte, size);
    check_copy("memccpy", to, from, found != NULL ? (size_t)(found - from) + 1 : size);
    return REAL(memccpy)(to, from, byte, size);
}
