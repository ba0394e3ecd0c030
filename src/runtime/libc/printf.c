/* The printf family: its format, its %s and %n arguments, and the buffer that it fills. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/wide.h"

#include "base/formats.h"
#include "runtime/report/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

/* Marks are looked at only this far ahead, so longer output is made twice. */
#define USUAL_OUTPUT (4 * KIB)

struct printing {
    const char *call;
    const char *to; /* the buffer that the call fills, or NULL */
    size_t room;    /* of that, what can be written without spoiling an argument */
    uint32_t arguments_taken;
};

static void check_printed_string(struct printing *printing, const char *string, size_t most)
{
    if (string == NULL || most == 0)
        return;
    /* If it is no pointer at all, the crash comes while the conversion is known. */
    if (string != printing->to && !is_watched(string)) {
        (void)*(const volatile char *)string;
        return;
    }
    size_t read = min_size(check_string(printing->call, string, most) + 1, most);
    if (overlap(printing->to, printing->room, string, read))
        printing->room = 0;
    if ((uintptr_t)printing->to - (uintptr_t)string < read)
        refuse_overlap(printing->call, printing->to, read, string);
}

static void check_argument(struct printing *printing, struct conversion conversion,
                           va_list *arguments)
{
    if (conversion.star_width)
        (void)va_arg(*arguments, int);
    if (conversion.star_precision) {
        int precision = va_arg(*arguments, int);
        if (conversion.argument == ARGUMENT_STRING)
            conversion.size = precision < 0 ? SIZE_MAX : (size_t)precision;
    }
    printing->arguments_taken += (uint32_t)conversion.star_width + conversion.star_precision +
                                 (conversion.argument != ARGUMENT_NONE);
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
    if (conversion.argument == ARGUMENT_WIDE && conversion.size == SIZE_MAX &&
        !conversion.star_precision && pointer != NULL)
        check_wide_string(printing->call, (const wchar_t *)pointer, SIZE_MAX);
    if (conversion.argument != ARGUMENT_STRING && conversion.argument != ARGUMENT_TARGET)
        return;
    report_format = (struct format_facts){
        {conversion.text, conversion.length}, printing->arguments_taken, false, (uintptr_t)pointer};
    if (conversion.argument == ARGUMENT_STRING)
        check_printed_string(printing, pointer, conversion.size);
    else
        check_write(printing->call, pointer, conversion.size);
    report_format = (struct format_facts){0};
}

static void check_arguments(struct printing *printing, const char *format, va_list arguments)
{
    if (this_thread.busy || format == NULL)
        return;
    check_text(printing->call, format);
    if (!format_may_follow_pointers(format))
        return;
    va_list copy;
    va_copy(copy, arguments);
    for (struct conversion conversion; format_next_printf(&format, &conversion);)
        check_argument(printing, conversion, &copy);
    va_end(copy);
}

static int format_within(char *to, size_t room, const char *format, va_list arguments);

/* Output that might not fit is first made within the room there is, which tells its length. Returns
 * that, if all of it has been stored; else -1, and the call is still to be made. */
static int check_output(const char *call, char *to, size_t most, const char *format,
                        va_list arguments)
{
    const struct argument_fact *member = argument_member(to);
    size_t room = reach_of(to, marks_count() ? min_size(most, USUAL_OUTPUT) : most, member);
    struct printing printing = {call, most > 0 ? to : NULL, .room = room};
    check_arguments(&printing, format, arguments);
    if (most == 0 || (room == most && !marks_count()))
        return -1;
    int length = format_within(to, printing.room, format, arguments);
    if (length < 0)
        return -1;
    size_t size = min_size((size_t)length + 1, most);
    /* The report shows what did not fit. */
    char *whole =
        size > room && reach_of(to, size, member) < size ? bounce_buffer_allocate(size) : NULL;
    if (whole != NULL)
        format_within(whole, size, format, arguments);
    check_write_of(call, to, size, (struct payload){whole, member, .terminated = true});
    if (whole != NULL)
        bounce_buffer_free(whole, size);
    return size <= printing.room ? length : -1;
}

/* Defines `name` and `v_name` around `body`, which has `call`, `format` and `arguments`.
 * `parameters` are those before the format, each with its comma. */
#define REPLACE_PAIR(name, v_name, called, parameters, values, body)                               \
    static int checked_##name(const char *call, UNPACK parameters const char *format,              \
                              va_list arguments);                                                  \
    REPLACE(int, v_name, UNPACK parameters const char *format, va_list arguments)                  \
    {                                                                                              \
        return checked_##name("v" called, UNPACK values format, arguments);                        \
    }                                                                                              \
    REPLACE(int, name, UNPACK parameters const char *format, ...)                                  \
    {                                                                                              \
        return WITH_ARGUMENTS(format, checked_##name(called, UNPACK values format, arguments));    \
    }                                                                                              \
    static NOINLINE int checked_##name(const char *call, UNPACK parameters const char *format,     \
                                       va_list arguments)                                          \
    {                                                                                              \
        body;                                                                                      \
        return REAL(v_name)(UNPACK values format, arguments);                                      \
    }

/* The same, with the forms that _FORTIFY_SOURCE turns them into. */
#define REPLACE_PRINTER(name, parameters, values, check)                                           \
    REPLACE_PAIR(name, v##name, #name, parameters, values, check;                                  \
                 check_arguments(&(struct printing){.call = call}, format, arguments))             \
    REPLACE_PAIR(__##name##_chk, __v##name##_chk, #name, (UNPACK parameters int flag, ),           \
                 (UNPACK values flag, ), check;                                                    \
                 check_arguments(&(struct printing){.call = call}, format, arguments))

#define RETURN_IF_STORED(most)                                                                     \
    int length = check_output(call, to, most, format, arguments);                                  \
    if (length >= 0)                                                                               \
    return length

/* A fortified form is always called in the end, as it has checks of its own. */
#define REPLACE_FORMATTER(name, parameters, values, most)                                          \
    REPLACE_PAIR(name, v##name, #name, parameters, values, RETURN_IF_STORED(most))                 \
    REPLACE_PAIR(                                                                                  \
        __##name##_chk, __v##name##_chk, #name, (UNPACK parameters int flag, size_t capacity, ),   \
        (UNPACK values flag, capacity, ), check_output(call, to, most, format, arguments))

REPLACE_PRINTER(printf, (), (), )
REPLACE_PRINTER(fprintf, (FILE * stream, ), (stream, ), )
REPLACE_PRINTER(dprintf, (int descriptor, ), (descriptor, ), )
REPLACE_PRINTER(asprintf, (char **string, ), (string, ), check_write(call, string, sizeof *string))
REPLACE_FORMATTER(sprintf, (char *to, ), (to, ), SIZE_MAX)
REPLACE_FORMATTER(snprintf, (char *to, size_t size, ), (to, size, ), size)
ALSO_NAMED(asprintf, __asprintf)

static int format_within(char *to, size_t room, const char *format, va_list arguments)
{
    int saved_errno = errno;
    va_list copy;
    va_copy(copy, arguments);
    int length = REAL(vsnprintf)(to, room, format, copy);
    va_end(copy);
    errno = saved_errno;
    return length;
}
