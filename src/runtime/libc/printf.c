/* The printf family: its format, its %s and %n arguments, and the buffer that it fills. */
#include "runtime/libc/checks.h"

#include "base/formats.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

/* `to` is the buffer that the call fills, or NULL. */
static void check_printed_string(const char *call, const char *to, const char *string, size_t most)
{
    if (string == NULL || (string != to && room_at(string) == ROOM_UNLIMITED))
        return;
    size_t read = min_size(check_string(call, string, most) + 1, most);
    if ((uintptr_t)to - (uintptr_t)string < read)
        refuse_overlap(call, to, read, string);
}

static void check_argument(const char *call, const char *to, struct conversion conversion,
                           va_list *arguments)
{
    if (conversion.star_width)
        (void)va_arg(*arguments, int);
    if (conversion.star_precision) {
        int precision = va_arg(*arguments, int);
        if (conversion.argument == ARGUMENT_STRING)
            conversion.size = precision < 0 ? SIZE_MAX : (size_t)precision;
    }
    const char *pointer = NULL;
    // NOLINTBEGIN(bugprone-branch-clone): the branches differ in the type that they skip
    if (conversion.argument == ARGUMENT_INT)
        (void)va_arg(*arguments, int);
    else if (conversion.argument == ARGUMENT_LONG)
        (void)va_arg(*arguments, long);
    else if (conversion.argument == ARGUMENT_DOUBLE)
        (void)va_arg(*arguments, double);
    else if (conversion.argument == ARGUMENT_LONG_DOUBLE)
        (void)va_arg(*arguments, long double);
    else if (conversion.argument != ARGUMENT_NONE)
        pointer = va_arg(*arguments, const char *);
    // NOLINTEND(bugprone-branch-clone)
    if (conversion.argument == ARGUMENT_STRING)
        check_printed_string(call, to, pointer, conversion.size);
    else if (conversion.argument == ARGUMENT_TARGET)
        check_write(call, pointer, conversion.size);
}

static void check_arguments(const char *call, const char *to, const char *format, va_list arguments)
{
    if (this_thread.busy || format == NULL)
        return;
    if (room_at(format) != ROOM_UNLIMITED)
        check_string(call, format, SIZE_MAX);
    if (!format_may_follow_pointers(format))
        return;
    va_list copy;
    va_copy(copy, arguments);
    for (struct conversion conversion; format_next_printf(&format, &conversion);)
        check_argument(call, to, conversion, &copy);
    va_end(copy);
}

static int measure(const char *format, va_list arguments);

/* Where the output might not fit, a dry run finds its size before any of it is written. */
static void check_output(const char *call, char *to, size_t most, const char *format,
                         va_list arguments)
{
    check_arguments(call, most > 0 ? to : NULL, format, arguments);
    if (most <= room_at(to))
        return;
    int saved_errno = errno;
    va_list copy;
    va_copy(copy, arguments);
    int length = measure(format, copy);
    va_end(copy);
    errno = saved_errno;
    if (length >= 0)
        check_write_of(call, to, min_size((size_t)length + 1, most),
                       (struct payload){.terminated = true});
}

/* Defines `name` and `v_name`. `parameters` are those before the format, each with its comma. */
#define REPLACE_PAIR(name, v_name, call, parameters, values, check)                                \
    REPLACE(int, v_name, UNPACK parameters const char *format, va_list arguments)                  \
    {                                                                                              \
        const char *called = "v" call;                                                             \
        check;                                                                                     \
        return REAL(v_name)(UNPACK values format, arguments);                                      \
    }                                                                                              \
    REPLACE(int, name, UNPACK parameters const char *format, ...)                                  \
    {                                                                                              \
        const char *called = call;                                                                 \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        check;                                                                                     \
        int result = REAL(v_name)(UNPACK values format, arguments);                                \
        va_end(arguments);                                                                         \
        return result;                                                                             \
    }

/* The same, with the forms that _FORTIFY_SOURCE turns them into. */
#define REPLACE_PRINTER(name, parameters, values)                                                  \
    REPLACE_PAIR(name, v##name, #name, parameters, values,                                         \
                 check_arguments(called, NULL, format, arguments))                                 \
    REPLACE_PAIR(__##name##_chk, __v##name##_chk, #name, (UNPACK parameters int flag, ),           \
                 (UNPACK values flag, ), check_arguments(called, NULL, format, arguments))

#define REPLACE_FORMATTER(name, parameters, values, most)                                          \
    REPLACE_PAIR(name, v##name, #name, parameters, values,                                         \
                 check_output(called, to, most, format, arguments))                                \
    REPLACE_PAIR(                                                                                  \
        __##name##_chk, __v##name##_chk, #name, (UNPACK parameters int flag, size_t capacity, ),   \
        (UNPACK values flag, capacity, ), check_output(called, to, most, format, arguments))

REPLACE_PRINTER(printf, (), ())
REPLACE_PRINTER(fprintf, (FILE * stream, ), (stream, ))
REPLACE_PRINTER(dprintf, (int descriptor, ), (descriptor, ))
REPLACE_PRINTER(asprintf, (char **string, ), (string, ))
REPLACE_FORMATTER(sprintf, (char *to, ), (to, ), SIZE_MAX)
REPLACE_FORMATTER(snprintf, (char *to, size_t size, ), (to, size, ), size)

static int measure(const char *format, va_list arguments)
{
    return REAL(vsnprintf)(NULL, 0, format, arguments);
}
