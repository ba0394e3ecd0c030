/* The mem* functions and their kin. */
#include "runtime/libc/checks.h"

typedef void *copier(void *to, const void *from, size_t size);

static void check_move(const char *call, void *to, const void *from, size_t size)
{
    check_read(call, from, size);
    check_write_of(call, to, size, (struct payload){.source = from});
}

static void check_copy(const char *call, void *to, const void *from, size_t size)
{
    check_move(call, to, from, size);
    check_apart(call, to, size, from, size);
}

/* A function, and the form that _FORTIFY_SOURCE turns it into. */
#define REPLACE_COPY(name, check, may_overlap)                                                     \
    static copier checked_##name;                                                                  \
    REPLACE(void *, name, void *to, const void *from, size_t size)                                 \
    {                                                                                              \
        bool plain = plainly_readable(from, size) && plainly_writable(to, size) &&                 \
                     ((may_overlap) || !overlap(to, size, from, size));                            \
        copier *real = REAL_IF_FOUND(name);                                                        \
        return LIKELY(plain && real) ? real(to, from, size) : checked_##name(to, from, size);      \
    }                                                                                              \
    static NOINLINE void *checked_##name(void *to, const void *from, size_t size)                  \
    {                                                                                              \
        check(#name, to, from, size);                                                              \
        return REAL(name)(to, from, size);                                                         \
    }                                                                                              \
    REPLACE(void *, __##name##_chk, void *to, const void *from, size_t size, size_t capacity)      \
    {                                                                                              \
        check(#name, to, from, size);                                                              \
        return REAL(__##name##_chk)(to, from, size, capacity);                                     \
    }

REPLACE_COPY(memcpy, check_copy, false)
REPLACE_COPY(mempcpy, check_copy, false)
REPLACE_COPY(memmove, check_move, true)

REPLACE(void, bcopy, const void *from, void *to, size_t size)
{
    check_move("bcopy", to, from, size);
    REAL(bcopy)(from, to, size);
}

REPLACE(void *, memset, void *to, int byte, size_t size)
{
    check_write("memset", to, size);
    return REAL(memset)(to, byte, size);
}

REPLACE(void *, __memset_chk, void *to, int byte, size_t size, size_t capacity)
{
    check_write("memset", to, size);
    return REAL(__memset_chk)(to, byte, size, capacity);
}

#define REPLACE_ZERO(name)                                                                         \
    REPLACE(void, name, void *to, size_t size)                                                     \
    {                                                                                              \
        check_write(#name, to, size);                                                              \
        REAL(name)(to, size);                                                                      \
    }

REPLACE_ZERO(bzero)
REPLACE_ZERO(explicit_bzero)

typedef int comparer(const void *left, const void *right, size_t size);
static comparer checked_memcmp;

/* Unlike strncmp, it may read all of both objects, and glibc's does. */
REPLACE(int, memcmp, const void *left, const void *right, size_t size)
{
    bool plain = plainly_readable(left, size) && plainly_readable(right, size);
    comparer *real = REAL_IF_FOUND(memcmp);
    return LIKELY(plain && real) ? real(left, right, size) : checked_memcmp(left, right, size);
}

static NOINLINE int checked_memcmp(const void *left, const void *right, size_t size)
{
    check_read("memcmp", left, size);
    check_read("memcmp", right, size);
    return REAL(memcmp)(left, right, size);
}

/* clang turns memcmp into it. */
REPLACE(int, bcmp, const void *left, const void *right, size_t size)
{
    return checked_memcmp(left, right, size);
}

static const char *find_byte(const void *bytes, int byte, size_t size);

/* How many bytes a search that stops at the first match reads. */
static size_t check_search(const char *call, const void *bytes, int byte, size_t size)
{
    size_t room = room_at(bytes);
    const char *found = find_byte(bytes, byte, min_size(size, room));
    if (found == NULL && size > room) {
        check_read(call, bytes, room + 1);
        found = find_byte(bytes, byte, size);
    }
    return found != NULL ? (size_t)(found - (const char *)bytes) + 1 : size;
}

REPLACE(void *, memchr, const void *bytes, int byte, size_t size)
{
    if (UNLIKELY(size > room_at(bytes)))
        check_search("memchr", bytes, byte, size);
    return REAL(memchr)(bytes, byte, size);
}

static const char *find_byte(const void *bytes, int byte, size_t size)
{
    return REAL(memchr)(bytes, byte, size);
}

REPLACE(void *, memrchr, const void *bytes, int byte, size_t size)
{
    check_read("memrchr", bytes, size);
    return REAL(memrchr)(bytes, byte, size);
}

REPLACE(void *, memccpy, void *to, const void *from, int byte, size_t size)
{
    check_copy("memccpy", to, from, check_search("memccpy", from, byte, size));
    return REAL(memccpy)(to, from, byte, size);
}

REPLACE(void *, memmem, const void *bytes, size_t size, const void *part, size_t part_size)
{
    check_read("memmem", bytes, size);
    check_read("memmem", part, part_size);
    return REAL(memmem)(bytes, size, part, part_size);
}

REPLACE(void, qsort, void *items, size_t count, size_t size,
        int (*order)(const void *, const void *))
{
    /* Afterwards, as the program's own comparison is the better place to be stopped. */
    REAL(qsort)(items, count, size, order);
    if (count > 1)
        check_read("qsort", items, count * size);
}
