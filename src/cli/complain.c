#include "cli/complain.h"

#include "base/text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static PRINTF_LIKE(1, 0) void say(const char *format, va_list arguments)
{
    static char raw[2 * PATH_MAX], inert[4 * sizeof raw];
    struct text message = TEXT_OVER(raw);
    struct text line = TEXT_OVER(inert);
    text_vformat(&message, format, arguments);
    text_add_escaped(&line, raw, message.length);
    fprintf(stderr, "heapguard: %s\n", inert);
}

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void give_up(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    exit(status);
}

static void *or_give_up(void *memory)
{
    if (memory == NULL)
        give_up(STATUS_CANNOT_RUN, "out of memory");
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
