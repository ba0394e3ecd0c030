/* The scanf family. What it stores is known only once it has. A number is then judged where it
 * lies, but text that might not fit goes to a landing first, by way of a rewritten format. */
#include "runtime/libc/bounce_buffer.h"

#include "base/formats.h"
#include "base/text.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

#include <stdarg.h>
#include <stdio.h>

/* A target with this much room is not diverted. One that is gets this width, if it has none. */
#define AMPLE_ROOM (16 * KIB)
#define BOUNCE_WIDTH 32000
#define QUOTED(number) #number
#define DIGITS_OF(number) QUOTED(number)

enum { MOST_TARGETS = 32, MOST_POINTERS = 48, LONGEST_FORMAT = 512 };

#define EIGHT(list, at)                                                                            \
    (list)[at], (list)[(at) + 1], (list)[(at) + 2], (list)[(at) + 3], (list)[(at) + 4],            \
        (list)[(at) + 5], (list)[(at) + 6], (list)[(at) + 7]
#define ALL_POINTERS(list)                                                                         \
    EIGHT(list, 0), EIGHT(list, 8), EIGHT(list, 16), EIGHT(list, 24), EIGHT(list, 32),             \
        EIGHT(list, 40)

struct target {
    struct conversion conversion;
    char *pointer;
    const struct argument_fact *member;
    size_t bounce_size; /* 0: it is not diverted */
    char *bounce;
    int read_before, read_after; /* as %n tells them */
};

struct scan {
    const char *call;
    struct target *targets;
    size_t count;
    char *landings; /* NULL: the program's own format is used */
    size_t bounce_bytes;
    char format[LONGEST_FORMAT];
    void *pointers[MOST_POINTERS];
};

static bool is_text(const struct conversion *conversion)
{
    return conversion->argument == ARGUMENT_STRING || conversion->argument == ARGUMENT_CHARACTERS;
}

/* `input_length` bounds any text. */
static size_t bounce_size_for(const struct target *target, size_t input_length)
{
    const struct conversion *conversion = &target->conversion;
    if (!is_text(conversion) || target->pointer == NULL)
        return 0;
    size_t width = conversion->size != SIZE_MAX ? conversion->size : BOUNCE_WIDTH;
    size_t most = min_size(width, input_length) + (conversion->argument == ARGUMENT_STRING);
    size_t wanted = min_size(most, AMPLE_ROOM);
    return reach_of(target->pointer, wanted, target->member) < wanted ? width + 1 : 0;
}

static struct format_facts facts_of(const struct scan *scan, const struct target *target)
{
    return (struct format_facts){{target->conversion.text, target->conversion.length},
                                 (uint32_t)(target - scan->targets) + 1,
                                 true,
                                 (uintptr_t)target->pointer};
}

/* As is the value of an int that was passed in place of its address. */
static bool is_unlikely_pointer(const void *pointer)
{
    struct module module;
    return (intptr_t)pointer <= (intptr_t)UINT32_MAX &&
           !module_find((uintptr_t)pointer, STACK_NONE, &module);
}

/* Adds at most `most` bytes of a string. The pieces are too short to be worth a call of libc. */
static void add_bytes(struct text *format, const char *string, size_t most)
{
    char *end = format->bytes + format->length;
    size_t room = format->capacity - 1 - format->length;
    size_t count = 0;
    for (; count < min_size(most, room) && string[count] != '\0'; count++)
        end[count] = string[count];
    end[count] = '\0';
    format->length += count;
    format->truncated |= count == room;
}

/* Writes a diverted conversion between two of %n. Only %s skips blanks first. */
static void add_diverted(struct text *format, const struct target *target)
{
    const struct conversion *conversion = &target->conversion;
    const char *kept = conversion->size != SIZE_MAX ? conversion->text : conversion->letter;
    const char *opening = kept == conversion->text ? " %n" : " %n%" DIGITS_OF(BOUNCE_WIDTH);
    add_bytes(format, opening + (*conversion->letter != 's'), SIZE_MAX);
    add_bytes(format, kept, (size_t)(conversion->text + conversion->length - kept));
    add_bytes(format, "%n", SIZE_MAX);
}

/* False if the format is too long, or has too many arguments. */
static bool rewrite(struct scan *scan, const char *rest)
{
    struct text format = TEXT_OVER(scan->format);
    char *bounce = scan->landings;
    void **pointer = scan->pointers;
    for (struct target *target = scan->targets; target < scan->targets + scan->count; target++) {
        if (pointer + 3 > scan->pointers + MOST_POINTERS)
            return false;
        if (target->bounce_size == 0) {
            *pointer++ = target->pointer;
            continue;
        }
        add_bytes(&format, rest, (size_t)(target->conversion.text - rest));
        add_diverted(&format, target);
        rest = target->conversion.text + target->conversion.length;
        *pointer++ = &target->read_before;
        *pointer++ = target->bounce = bounce;
        *pointer++ = &target->read_after;
        bounce += target->bounce_size;
    }
    while (pointer < scan->pointers + MOST_POINTERS)
        *pointer++ = NULL;
    add_bytes(&format, rest, SIZE_MAX);
    return !format.truncated;
}

static void divert(struct scan *scan, const char *format)
{
    scan->landings = bounce_buffer_allocate(scan->bounce_bytes);
    if (scan->landings != NULL && !rewrite(scan, format)) {
        bounce_buffer_free(scan->landings, scan->bounce_bytes);
        scan->landings = NULL;
    }
}

/* At least as many as the format has targets. */
static size_t count_conversions(const char *format)
{
    size_t count = 0;
    for (; format != NULL && *format != '\0'; format++)
        count += *format == '%';
    return count;
}

/* `scan` has its `call`, and room for `most` targets. */
static void scan_begin(struct scan *scan, size_t most, size_t input_length, const char *format,
                       va_list arguments)
{
    scan->count = scan->bounce_bytes = 0;
    scan->landings = NULL;
    if (this_thread.busy || format == NULL)
        return;
    va_list copy;
    va_copy(copy, arguments);
    const char *rest = format;
    for (struct conversion conversion; format_next_scanf(&rest, &conversion);) {
        if (conversion.argument == ARGUMENT_NONE)
            continue;
        if (scan->count == most) {
            rest = conversion.text;
            break;
        }
        struct target *target = &scan->targets[scan->count++];
        char *pointer = va_arg(copy, char *);
        *target = (struct target){conversion, pointer, .member = argument_member(pointer)};
        target->bounce_size = bounce_size_for(target, input_length);
        scan->bounce_bytes += target->bounce_size;
        if (report_format.conversion.bytes == NULL && is_unlikely_pointer(pointer))
            report_format = facts_of(scan, target);
    }
    va_end(copy);
    if (scan->bounce_bytes > 0 && *rest == '\0')
        divert(scan, format);
}

static void check_stored(const struct scan *scan, const struct target *target)
{
    bool diverted = scan->landings != NULL && target->bounce_size > 0;
    bool is_string = target->conversion.argument == ARGUMENT_STRING;
    struct payload payload = {.member = target->member, .terminated = is_string};
    size_t size = target->conversion.size;
    if (diverted) {
        size = (size_t)(target->read_after - target->read_before) + is_string;
        payload.source = target->bounce;
    } else if (is_string) {
        size = plain_strlen(target->pointer) + 1;
    } else if (is_text(&target->conversion)) {
        /* At the end of input, glibc stores fewer than the width and still counts it. */
        size = max_size(reach_of(target->pointer, size, target->member), 1);
    } else {
        payload.element_size = (uint8_t)size;
    }
    report_format = facts_of(scan, target);
    check_write_of(scan->call, target->pointer, size, payload);
    if (diverted)
        plain_memcpy(target->pointer, target->bounce, size);
}

/* The targets of conversions that failed stay as unset as they were. */
static int scan_end(const struct scan *scan, int result)
{
    /* A %n after the last stored item may not have been reached. */
    int stored = result;
    for (size_t i = 0; i < scan->count && stored > 0; i++) {
        const struct target *target = &scan->targets[i];
        stored -= target->conversion.counts;
        if (target->conversion.argument != ARGUMENT_POINTER && is_watched(target->pointer))
            check_stored(scan, target);
    }
    report_format = (struct format_facts){0};
    if (scan->landings != NULL)
        bounce_buffer_free(scan->landings, scan->bounce_bytes);
    return result;
}

/* `parameters` are those before the format, each with its comma. */
#define REPLACE_PAIR(prefix, name, parameters, values, input_length)                               \
    static int checked_##prefix##name(const char *call, UNPACK parameters const char *format,      \
                                      va_list arguments);                                          \
    REPLACE(int, prefix##v##name, UNPACK parameters const char *format, va_list arguments)         \
    {                                                                                              \
        return checked_##prefix##name("v" #name, UNPACK values format, arguments);                 \
    }                                                                                              \
    REPLACE(int, prefix##name, UNPACK parameters const char *format, ...)                          \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        int result = checked_##prefix##name(#name, UNPACK values format, arguments);               \
        va_end(arguments);                                                                         \
        return result;                                                                             \
    }                                                                                              \
    static NOINLINE int checked_##prefix##name(                                                    \
        const char *call, UNPACK parameters const char *format, va_list arguments)                 \
    {                                                                                              \
        if (format != NULL)                                                                        \
            check_text(call, format);                                                              \
        struct target targets[min_size(count_conversions(format) + 1, MOST_TARGETS)];              \
        struct scan scan;                                                                          \
        scan.call = call;                                                                          \
        scan.targets = targets;                                                                    \
        scan_begin(&scan, COUNT_OF(targets), input_length, format, arguments);                     \
        if (scan.landings == NULL)                                                                 \
            return scan_end(&scan, REAL(prefix##v##name)(UNPACK values format, arguments));        \
        return scan_end(                                                                           \
            &scan, REAL(prefix##name)(UNPACK values scan.format, ALL_POINTERS(scan.pointers)));    \
    }

/* glibc has a set for each standard that changed a conversion. */
#define REPLACE_SCANNERS(prefix)                                                                   \
    REPLACE_PAIR(prefix, scanf, (), (), SIZE_MAX)                                                  \
    REPLACE_PAIR(prefix, fscanf, (FILE * stream, ), (stream, ), SIZE_MAX)                          \
    REPLACE_PAIR(prefix, sscanf, (const char *input, ), (input, ),                                 \
                 check_string(call, input, SIZE_MAX))

REPLACE_SCANNERS()
REPLACE_SCANNERS(__isoc99_)
REPLACE_SCANNERS(__isoc23_)
