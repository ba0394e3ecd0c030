/* Wide strings. Sizes here are in bytes, and counts and lengths in characters. */
#include "runtime/libc/bounce_buffer.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <wchar.h>

static size_t size_of(size_t count)
{
    return bytes_of(count, sizeof(wchar_t));
}

static size_t check_wide_string(const char *call, const wchar_t *string, size_t most);

REPLACE(size_t, wcsnlen, const wchar_t *string, size_t most)
{
    return check_wide_string("wcsnlen", string, most);
}

REPLACE(size_t, wcslen, const wchar_t *string)
{
    return check_wide_string("wcslen", string, SIZE_MAX);
}

static size_t check_wide_string(const char *call, const wchar_t *string, size_t most)
{
    (void)argument_member(string);
    most = min_size(most, PTRDIFF_MAX / sizeof *string);
    size_t length = REAL(wcsnlen)(string, min_size(room_at(string) / sizeof *string, most));
    size_t size = size_of(min_size(length + 1, most));
    size_t reach = reach_of(string, size, NULL);
    if (reach == size) {
        if (marks_count())
            check_marked_string(call, (const char *)string, size, NULL);
        return length;
    }
    check_read(call, string, size_of(reach / sizeof *string + 1));
    return REAL(wcsnlen)(string, most);
}

static void check_stored(const char *call, wchar_t *to, size_t count,
                         const struct argument_fact *member)
{
    check_write_of(call, to, size_of(count),
                   (struct payload){.member = member, .element_size = sizeof *to});
}

static void check_copy(const char *call, wchar_t *to, const wchar_t *from)
{
    const struct argument_fact *member = argument_member(to);
    check_stored(call, to, check_wide_string(call, from, SIZE_MAX) + 1, member);
}

static void check_padded_copy(const char *call, wchar_t *to, const wchar_t *from, size_t count)
{
    const struct argument_fact *member = argument_member(to);
    check_wide_string(call, from, count);
    check_stored(call, to, count, member);
}

static void check_limited_append(const char *call, wchar_t *to, const wchar_t *from, size_t most)
{
    const struct argument_fact *member = argument_member(to);
    size_t kept = check_wide_string(call, to, SIZE_MAX);
    check_stored(call, to + kept, check_wide_string(call, from, most) + 1, member);
}

static void check_append(const char *call, wchar_t *to, const wchar_t *from)
{
    check_limited_append(call, to, from, SIZE_MAX);
}

static void check_move(const char *call, wchar_t *to, const wchar_t *from, size_t count)
{
    check_read(call, from, size_of(count));
    check_write_of(call, to, size_of(count), (struct payload){from, .copied = true});
}

static void check_fill(const char *call, wchar_t *to, wchar_t character, size_t count)
{
    (void)character;
    check_stored(call, to, count, NULL);
}

/* A function, and the form that _FORTIFY_SOURCE turns it into. `parameters` follow `to`. */
#define REPLACE_WRITER(name, check, parameters, values)                                            \
    REPLACE(wchar_t *, name, wchar_t *to, UNPACK parameters)                                       \
    {                                                                                              \
        check(#name, to, UNPACK values);                                                           \
        return REAL(name)(to, UNPACK values);                                                      \
    }                                                                                              \
    REPLACE(wchar_t *, __##name##_chk, wchar_t *to, UNPACK parameters, size_t capacity)            \
    {                                                                                              \
        check(#name, to, UNPACK values);                                                           \
        return REAL(__##name##_chk)(to, UNPACK values, capacity);                                  \
    }

REPLACE_WRITER(wcscpy, check_copy, (const wchar_t *from), (from))
REPLACE_WRITER(wcscat, check_append, (const wchar_t *from), (from))
REPLACE_WRITER(wcsncpy, check_padded_copy, (const wchar_t *from, size_t count), (from, count))
REPLACE_WRITER(wcsncat, check_limited_append, (const wchar_t *from, size_t count), (from, count))
REPLACE_WRITER(wmemcpy, check_move, (const wchar_t *from, size_t count), (from, count))
REPLACE_WRITER(wmemmove, check_move, (const wchar_t *from, size_t count), (from, count))
REPLACE_WRITER(wmemset, check_fill, (wchar_t character, size_t count), (character, count))

/* swprintf fails when it has filled all the room, and does not say by how much. */
static size_t elements_stored(ptrdiff_t length, size_t most)
{
    if (length < 0)
        return errno == EILSEQ ? 0 : most;
    return min_size((size_t)length + 1, most);
}

/* For a call that gives a length, and stores that and a terminator in at most `most` elements of
 * `to`. */
#define CONVERT(call, real_call)                                                                   \
    LAND(call, bytes_of(most, sizeof *to), argument_member(to), real_call,                         \
         bytes_of(elements_stored((ptrdiff_t)result, most), sizeof *to), false)

#define REPLACE_CONVERTER(name, to_type, from_type)                                                \
    REPLACE(size_t, name, to_type *to, const from_type *from, size_t most)                         \
    {                                                                                              \
        return CONVERT(#name, REAL(name)(to, from, most));                                         \
    }                                                                                              \
    PROVIDE(size_t, __##name##_chk, to_type *to, const from_type *from, size_t most,               \
            size_t capacity)                                                                       \
    {                                                                                              \
        check_capacity(#name, to, bytes_of(most, sizeof *to), bytes_of(capacity, sizeof *to));     \
        return CONVERT(#name, REAL(name)(to, from, most));                                         \
    }

REPLACE_CONVERTER(mbstowcs, wchar_t, char)
REPLACE_CONVERTER(wcstombs, char, wchar_t)

/* `parameters` are those between the limit and the format, each with its comma. */
#define REPLACE_FORMATTERS(name, v_name, capacity, parameters, values)                             \
    REPLACE(int, v_name, wchar_t *to, size_t most, UNPACK parameters const wchar_t *format,        \
            va_list arguments)                                                                     \
    {                                                                                              \
        check_capacity("vswprintf", to, size_of(most), size_of(capacity));                         \
        return CONVERT("vswprintf", REAL(v_name)(to, most, UNPACK values format, arguments));      \
    }                                                                                              \
    REPLACE(int, name, wchar_t *to, size_t most, UNPACK parameters const wchar_t *format, ...)     \
    {                                                                                              \
        check_capacity("swprintf", to, size_of(most), size_of(capacity));                          \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        int length = CONVERT("swprintf", REAL(v_name)(to, most, UNPACK values format, arguments)); \
        va_end(arguments);                                                                         \
        return length;                                                                             \
    }

REPLACE_FORMATTERS(swprintf, vswprintf, SIZE_MAX, (), ())
REPLACE_FORMATTERS(__swprintf_chk, __vswprintf_chk, capacity, (int flag, size_t capacity, ),
                   (flag, capacity, ))
