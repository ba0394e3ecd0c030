/* The scanf family. What it stores is known only once it has. A number is then judged where it
 * lies, but text that might not fit goes to a bounce buffer first. */
#include "runtime/libc/bounce_buffer.h"
#include "runtime/libc/failed_input.h"
#include "runtime/libc/scan_targets.h"
#include "runtime/libc/wide.h"

#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

#include <alloca.h>
#include <sys/single_threaded.h>

/* A target with this much room needs no bounce buffer. */
#define AMPLE_ROOM (16 * KIB)

struct scan {
    const char *call;
    struct caller caller;
    scanner *real;
    FILE *stream; /* one of these two is NULL */
    const char *text;
    size_t length; /* of the input, or SIZE_MAX */
    bool rewritten;
};

static void *input_of(const struct scan *scan)
{
    return scan->stream != NULL ? (void *)scan->stream : (void *)scan->text;
}

static bool is_text(const struct conversion *conversion)
{
    return conversion->argument == ARGUMENT_STRING || conversion->argument == ARGUMENT_CHARACTERS;
}

/* The length of the longest of the next few words, if the stream's buffer has them whole. */
static size_t longest_word(const FILE *stream, uint32_t words)
{
    size_t longest = 0, length = 0;
    for (const char *at = stream->_IO_read_ptr; at < stream->_IO_read_end; at++) {
        if (*at != ' ' && (*at < '\t' || *at > '\r'))
            length++;
        else if (length > 0 && --words == 0)
            return max_size(longest, length);
        else
            longest = max_size(longest, length), length = 0;
    }
    return SIZE_MAX;
}

/* `by_words`: the format so far has only numbers and %s, so none of them goes past the word of its
 * own number. */
static NOINLINE void prepare_text(const struct scan *scan, struct scan_target *target,
                                  bool by_words)
{
    const struct conversion *conversion = &target->conversion;
    size_t room = marks_count() ? 0 : room_at(target->pointer);
    target->needs_check = room != ROOM_UNLIMITED;
    if (!target->needs_check || target->pointer == NULL)
        return;
    size_t width = conversion->size != SIZE_MAX ? conversion->size : BOUNCE_WIDTH;
    size_t input = by_words && scan->stream != NULL && __libc_single_threaded
                       ? longest_word(scan->stream, target->number)
                       : scan->length;
    size_t most = min_size(width, input) + (conversion->argument == ARGUMENT_STRING);
    size_t wanted = min_size(most, AMPLE_ROOM);
    if (room >= wanted)
        target->needs_check = most > AMPLE_ROOM;
    else if (reach_of(target->pointer, wanted, target->member) < wanted)
        target->bounce_size = width + 1;
}

static struct format_facts facts_of(const struct scan_target *target)
{
    return (struct format_facts){{target->conversion.text, target->conversion.length},
                                 target->number,
                                 true,
                                 (uintptr_t)target->pointer};
}

/* A small pointer may be the value of an int that was passed in place of its address. */
static COLD void expect_crash(const struct scan_target *target)
{
    struct module module;
    if (report_format.conversion.bytes == NULL &&
        !module_find((uintptr_t)target->pointer, STACK_NONE, &module))
        report_format = facts_of(target);
}

static NOINLINE void check_stored(const char *call, const struct scan_target *target)
{
    const struct conversion *conversion = &target->conversion;
    bool is_string = conversion->argument == ARGUMENT_STRING;
    struct payload payload = {target->bounce, target->member, .terminated = is_string};
    size_t size = conversion->size;
    if (target->bounce != NULL) {
        size = (size_t)(target->read_after - target->read_before) + is_string;
    } else if (is_string) {
        size = plain_strlen(target->pointer) + 1;
    } else if (is_text(conversion)) {
        /* At the end of input, glibc stores fewer than the width and still counts it. */
        size = max_size(reach_of(target->pointer, size, target->member), 1);
    } else if (conversion->argument == ARGUMENT_WIDE) {
        size = wide(size != SIZE_MAX ? size : wcslen((const wchar_t *)target->pointer) + 1);
    } else {
        payload.element_size = (uint8_t)size;
    }
    report_format = facts_of(target);
    check_write_of(call, target->pointer, size, payload);
    if (target->bounce != NULL)
        plain_memcpy(target->pointer, target->bounce, size);
}

/* glibc only fails the call, and leaves the word for the next. */
static COLD void refuse_null(const char *call, const struct scan_target *target)
{
    report_format = facts_of(target);
    thread_enter();
    report_finding(&(struct finding){.kind = KIND_NULL_DEREFERENCE,
                                     .evidence = EVIDENCE_ACCESS,
                                     .call = call,
                                     .access.type = ACCESS_WRITE});
    thread_leave(false);
}

static bool stopped_before(const struct scan *scan, const struct scan_target *target)
{
    return scan->rewritten && target->read_before < 0 && target_has_literal(target);
}

/* `target` is the first that got nothing. */
static NOINLINE void note_failure(const struct scan *scan, const struct scan_target *target,
                                  int result)
{
    const struct conversion *conversion = &target->conversion;
    bool reached = !target_has_literal(target) || target->read_before >= 0;
    if (reached && result != EOF && target->pointer == NULL && is_text(conversion))
        refuse_null(scan->call, target);
    struct input_facts facts = input_failure(scan->call, scan->stream, result == EOF);
    if (reached)
        input_wanted(&facts, conversion->text, conversion->length);
    else if (scan->rewritten)
        input_wanted(&facts, target->lead, (size_t)(conversion->text - target->lead));
    for (bool first = true; target != NULL; target = target->next, first = false)
        input_note_failure(&facts, &scan->caller, target->pointer, first);
}

/* The targets of conversions that failed stay as unset as they were. A %n counts as reached unless
 * it is known that it was not. */
INLINE int check_targets(const struct scan *scan, const struct scan_target *target, int result)
{
    int left = result;
    for (; target != NULL &&
           (left > 0 || (!target->conversion.counts && !stopped_before(scan, target)));
         target = target->next) {
        left -= target->conversion.counts;
        if (target->needs_check)
            check_stored(scan->call, target);
        input_note_success(left == 0 && target->next == NULL ? &scan->caller : NULL,
                           target->pointer);
    }
    if (UNLIKELY(target != NULL))
        note_failure(scan, target, result);
    report_format.conversion.bytes = NULL;
    return result;
}

/* False, with nothing done, if it cannot be. */
static NOINLINE bool scan_by_bounce(struct scan *scan, struct scan_target *targets, size_t bytes,
                                    int *result)
{
    char *buffer = bytes > 0 ? bounce_buffer_allocate(bytes) : NULL, *next = buffer;
    for (struct scan_target *target = targets; target != NULL && buffer != NULL;
         target = target->next) {
        target->bounce = target->bounce_size > 0 ? next : NULL;
        next += target->bounce_size;
    }
    scan->rewritten = scan_rewritten(scan->real, input_of(scan), targets, result);
    if (scan->rewritten)
        check_targets(scan, targets, *result);
    for (struct scan_target *target = targets; target != NULL; target = target->next)
        target->bounce = NULL;
    if (buffer != NULL)
        bounce_buffer_free(buffer, bytes);
    return scan->rewritten;
}

static COLD char *numbered_argument(va_list arguments, size_t number)
{
    va_list copy;
    va_copy(copy, arguments);
    while (--number > 0)
        (void)va_arg(copy, char *);
    char *pointer = va_arg(copy, char *);
    va_end(copy);
    return pointer;
}

static NOINLINE int scan_checked(struct scan *scan, const char *format, va_list arguments)
{
    void *input = input_of(scan);
    if (this_thread.busy || format == NULL)
        return scan->real(input, format, arguments);
    check_text(scan->call, format);
    struct scan_target *targets = NULL, **link = &targets, *target = alloca(sizeof *target);
    size_t bounce_bytes = 0;
    uint32_t number = 0;
    bool has_literal = false, by_words = true;
    const char *rest = format, *lead = format;
    va_list copy;
    va_copy(copy, arguments);
    while (*rest != '\0' && format_next_scanf(&rest, &target->conversion)) {
        if (target->conversion.argument == ARGUMENT_NONE)
            continue;
        uint32_t position = target->conversion.position;
        target->number = position > 0 ? position : ++number;
        target->pointer =
            position > 0 ? numbered_argument(arguments, position) : va_arg(copy, char *);
        target->member = argument_member(target->pointer);
        target->lead = lead;
        target->bounce = NULL;
        target->read_before = -1;
        target->bounce_size = 0;
        has_literal |= target_has_literal(target);
        by_words &= position == 0 && target->conversion.skips_blanks;
        if (is_text(&target->conversion))
            prepare_text(scan, target, by_words && !has_literal);
        else
            target->needs_check = marks_count() || target->conversion.argument == ARGUMENT_WIDE ||
                                  room_at(target->pointer) < target->conversion.size;
        bounce_bytes += target->bounce_size;
        if (UNLIKELY((intptr_t)target->pointer <= (intptr_t)UINT32_MAX))
            expect_crash(target);
        lead = rest;
        *link = target;
        link = &target->next;
        target = alloca(sizeof *target);
    }
    va_end(copy);
    *link = NULL;
    int result = 0;
    bool is_understood = *rest == '\0' && number > 0;
    if ((bounce_bytes > 0 || (has_literal && marks_count())) && is_understood &&
        scan_by_bounce(scan, targets, bounce_bytes, &result))
        return result;
    return check_targets(scan, targets, scan->real(input, format, arguments));
}

#define OF_STREAM(call, real, stream)                                                              \
    &(struct scan)                                                                                 \
    {                                                                                              \
        call, CALLER(), (scanner *)REAL(real), stream, NULL, SIZE_MAX, false                       \
    }
#define OF_TEXT(call, real, text)                                                                  \
    &(struct scan)                                                                                 \
    {                                                                                              \
        call, CALLER(), (scanner *)REAL(real), NULL, text, check_string(call, text, SIZE_MAX),     \
            false                                                                                  \
    }

/* glibc has a set for each standard that changed a conversion. */
#define REPLACE_SCANNERS(prefix)                                                                   \
    REPLACE(int, prefix##vfscanf, FILE *stream, const char *format, va_list arguments)             \
    {                                                                                              \
        return scan_checked(OF_STREAM("vfscanf", prefix##vfscanf, stream), format, arguments);     \
    }                                                                                              \
    REPLACE(int, prefix##vscanf, const char *format, va_list arguments)                            \
    {                                                                                              \
        return scan_checked(OF_STREAM("vscanf", prefix##vfscanf, stdin), format, arguments);       \
    }                                                                                              \
    REPLACE(int, prefix##vsscanf, const char *text, const char *format, va_list arguments)         \
    {                                                                                              \
        return scan_checked(OF_TEXT("vsscanf", prefix##vsscanf, text), format, arguments);         \
    }                                                                                              \
    REPLACE(int, prefix##fscanf, FILE *stream, const char *format, ...)                            \
    {                                                                                              \
        return WITH_ARGUMENTS(format, scan_checked(OF_STREAM("fscanf", prefix##vfscanf, stream),   \
                                                   format, arguments));                            \
    }                                                                                              \
    REPLACE(int, prefix##scanf, const char *format, ...)                                           \
    {                                                                                              \
        return WITH_ARGUMENTS(                                                                     \
            format, scan_checked(OF_STREAM("scanf", prefix##vfscanf, stdin), format, arguments));  \
    }                                                                                              \
    REPLACE(int, prefix##sscanf, const char *text, const char *format, ...)                        \
    {                                                                                              \
        return WITH_ARGUMENTS(                                                                     \
            format, scan_checked(OF_TEXT("sscanf", prefix##vsscanf, text), format, arguments));    \
    }

REPLACE_SCANNERS()
REPLACE_SCANNERS(__isoc99_)
REPLACE_SCANNERS(__isoc23_)
