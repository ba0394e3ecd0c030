/* The scanf family. What it stores is known only once it has, so the checks come after the call;
 * a store that reaches a fence is stopped there instead. */
#include "runtime/libc/checks.h"

#include "base/formats.h"

#include <stdarg.h>
#include <stdio.h>

static void check_stores(const char *call, int stored, const char *format, va_list arguments)
{
    for (struct conversion conversion; format_next_scanf(&format, &conversion);) {
        if (conversion.argument == ARGUMENT_NONE)
            continue;
        /* A %n after the last stored item may not have been reached. */
        if (stored <= 0)
            return;
        stored -= conversion.counts;
        char *target = va_arg(arguments, char *);
        if (conversion.argument == ARGUMENT_TARGET)
            check_write(call, target, conversion.size);
        else if (conversion.argument == ARGUMENT_STRING && room_at(target) != ROOM_UNLIMITED)
            check_write_of(call, target, plain_strlen(target) + 1,
                           (struct payload){.terminated = true});
    }
}

#define SCAN(call, real, values, check_input)                                                      \
    const char *called = call;                                                                     \
    check_input;                                                                                   \
    va_list copy;                                                                                  \
    va_copy(copy, arguments);                                                                      \
    int stored = REAL(real)(UNPACK values format, arguments);                                      \
    check_stores(called, stored, format, copy);                                                    \
    va_end(copy)

/* `parameters` are those before the format, each with its comma. */
#define REPLACE_PAIR(prefix, name, parameters, values, check_input)                                \
    REPLACE(int, prefix##v##name, UNPACK parameters const char *format, va_list arguments)         \
    {                                                                                              \
        SCAN("v" #name, prefix##v##name, values, check_input);                                     \
        return stored;                                                                             \
    }                                                                                              \
    REPLACE(int, prefix##name, UNPACK parameters const char *format, ...)                          \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        SCAN(#name, prefix##v##name, values, check_input);                                         \
        va_end(arguments);                                                                         \
        return stored;                                                                             \
    }

/* glibc has a set for each standard that changed a conversion. */
#define REPLACE_SCANNERS(prefix)                                                                   \
    REPLACE_PAIR(prefix, scanf, (), (), (void)0)                                                   \
    REPLACE_PAIR(prefix, fscanf, (FILE * stream, ), (stream, ), (void)0)                           \
    REPLACE_PAIR(prefix, sscanf, (const char *input, ), (input, ),                                 \
                 check_string(called, input, SIZE_MAX))

REPLACE_SCANNERS()
REPLACE_SCANNERS(__isoc99_)
#if __GLIBC_PREREQ(2, 38)
REPLACE_SCANNERS(__isoc23_)
#endif
