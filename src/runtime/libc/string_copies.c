/* The str* functions that measure or copy a whole string. */
#include "runtime/libc/checks.h"

#include <features.h>
#include <string.h>

INLINE size_t length_of(const char *call, const char *string);

REPLACE(size_t, strlen, const char *string)
{
    return length_of("strlen", string);
}

REPLACE(size_t, strnlen, const char *string, size_t most)
{
    return check_string("strnlen", string, most);
}

size_t plain_strlen(const char *string)
{
    return REAL(strlen)(string);
}

size_t plain_strnlen(const char *string, size_t most)
{
    return most == SIZE_MAX ? plain_strlen(string) : REAL(strnlen)(string, most);
}

/* As check_string, but with no call for a plain string that has no marks to consult. */
INLINE size_t length_of(const char *call, const char *string)
{
    size_t room = shadow_active() ? 0 : heap_plain_room((uintptr_t)string);
    if (room == ROOM_UNLIMITED)
        return REAL(strlen)(string);
    /* Every byte of a fill has its top bit set. */
    size_t length = room > 0 && (signed char)string[0] >= 0 ? REAL(strnlen)(string, room) : room;
    return LIKELY(length < room) ? length : check_string(call, string, SIZE_MAX);
}

/* For `length` characters from `from`, and a terminator. */
INLINE void check_stored(const char *call, char *to, const struct argument_fact *member,
                         const char *from, size_t length, bool whole)
{
    if (check_write_of(call, to, length + 1,
                       (struct payload){whole ? from : NULL, member, .terminated = true}))
        check_apart(call, to, length + 1, from, length + whole);
}

static void check_copy(const char *call, char *to, const char *from)
{
    const struct argument_fact *member = argument_member(to);
    check_stored(call, to, member, from, length_of(call, from), true);
}

/* These pad with zeros to the full size. */
static void check_padded_copy(const char *call, char *to, const char *from, size_t size)
{
    const struct argument_fact *member = argument_member(to);
    size_t length = check_string(call, from, size);
    size_t read = min_size(length + 1, size);
    struct payload payload = {read == size ? from : NULL, member, .terminated = length + 1 == size};
    if (check_write_of(call, to, size, payload))
        check_apart(call, to, read, from, read);
}

static void check_limited_append(const char *call, char *to, const char *from, size_t most)
{
    const struct argument_fact *member = argument_member(to);
    size_t kept = check_string_in(call, to, SIZE_MAX, member);
    size_t length = check_string(call, from, most);
    check_stored(call, to + kept, member, from, length, length < most);
}

static void check_append(const char *call, char *to, const char *from)
{
    check_limited_append(call, to, from, SIZE_MAX);
}

/* A function, and the form that _FORTIFY_SOURCE turns it into. `parameters` are those after the
 * two strings, each after its comma. */
#define REPLACE_COPY(type, name, check, parameters, values)                                        \
    REPLACE(type, name, char *to, const char *from UNPACK parameters)                              \
    {                                                                                              \
        check(#name, to, from UNPACK values);                                                      \
        return REAL(name)(to, from UNPACK values);                                                 \
    }                                                                                              \
    REPLACE(type, __##name##_chk, char *to, const char *from UNPACK parameters, size_t capacity)   \
    {                                                                                              \
        check(#name, to, from UNPACK values);                                                      \
        return REAL(__##name##_chk)(to, from UNPACK values, capacity);                             \
    }

REPLACE_COPY(char *, strcpy, check_copy, (), ())
REPLACE_COPY(char *, stpcpy, check_copy, (), ())
REPLACE_COPY(char *, strcat, check_append, (), ())
REPLACE_COPY(char *, strncpy, check_padded_copy, (, size_t size), (, size))
REPLACE_COPY(char *, stpncpy, check_padded_copy, (, size_t size), (, size))
REPLACE_COPY(char *, strncat, check_limited_append, (, size_t size), (, size))
ALSO_NAMED(stpcpy, __stpcpy)
ALSO_NAMED(stpncpy, __stpncpy)

/* With an older libc, a program must not find that it can link to them. */
#if __GLIBC_PREREQ(2, 38)
static void check_cut_short(const char *call, char *to, const struct argument_fact *member,
                            const char *from, size_t size)
{
    size_t length = check_string(call, from, SIZE_MAX);
    if (size > 0)
        check_stored(call, to, member, from, min_size(length, size - 1), length < size);
}

static void check_cut_copy(const char *call, char *to, const char *from, size_t size)
{
    check_cut_short(call, to, argument_member(to), from, size);
}

static void check_cut_append(const char *call, char *to, const char *from, size_t size)
{
    const struct argument_fact *member = argument_member(to);
    size_t kept = check_string_in(call, to, size, member);
    check_cut_short(call, to + kept, member, from, size - kept);
}

REPLACE_COPY(size_t, strlcpy, check_cut_copy, (, size_t size), (, size))
REPLACE_COPY(size_t, strlcat, check_cut_append, (, size_t size), (, size))
#endif

#define REPLACE_DUPLICATOR(name, most, parameters, values)                                         \
    REPLACE(char *, name, const char *string UNPACK parameters)                                    \
    {                                                                                              \
        size_t length = check_string(#name, string, most);                                         \
        char *copy = REAL(name)(string UNPACK values);                                             \
        note_written(copy, copy != NULL ? length + 1 : 0);                                         \
        return copy;                                                                               \
    }

REPLACE_DUPLICATOR(strdup, SIZE_MAX, (), ())
REPLACE_DUPLICATOR(strndup, most, (, size_t most), (, most))
