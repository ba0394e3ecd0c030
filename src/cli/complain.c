#include "cli/complain.h"

#include "base/text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static PRINTF_LIKE(2, 0) void say(const char *end, const char *format, va_list arguments)
{
    static char raw[2 * PATH_MAX], escaped[4 * sizeof raw];
    struct text message = TEXT_OVER(raw);
    struct text line = TEXT_OVER(escaped);
    text_vformat(&message, format, arguments);
    text_add_escaped(&line, raw, message.length);
    fprintf(stderr, "heapguard: %s%s", escaped, end);
}

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("\n", format, arguments);
    va_end(arguments);
}

void give_up(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("\n", format, arguments);
    va_end(arguments);
    exit(status);
}

void progress_show(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    progress_clear();
    if (isatty(STDERR_FILENO))
        say("\r", format, arguments);
    va_end(arguments);
}

void progress_clear(void)
{
    if (isatty(STDERR_FILENO))
        fputs("\033[K", stderr);
}

static void *or_give_up(void *memory)
{
    if (memory == NULL)
        give_up(STATUS_CANNOT_RUN, _("out of memory"));
    return memory;
}

void *allocated(size_t size)
{
    return or_give_up(calloc(1, size ?: 1));
}

void *resized(void *array, size_t count, size_t size)
{
    return or_give_up(reallocarray(array, count ?: 1, size));
}

char *formatted(const char *format, ...)
{
    char *string = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    return or_give_up(length < 0 ? NULL : string);
}
