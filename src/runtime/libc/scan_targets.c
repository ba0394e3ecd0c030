#include "runtime/libc/scan_targets.h"

#include "base/text.h"
#include "runtime/libc/real.h"

#define QUOTED(number) #number
#define DIGITS_OF(number) QUOTED(number)

enum { MOST_POINTERS = 48, LONGEST_FORMAT = 512 };

#define EIGHT(list, at)                                                                            \
    (list)[at], (list)[(at) + 1], (list)[(at) + 2], (list)[(at) + 3], (list)[(at) + 4],            \
        (list)[(at) + 5], (list)[(at) + 6], (list)[(at) + 7]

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

/* Returns the place for the next pointer. */
static void **add_target(struct text *format, void **pointer, struct scan_target *target)
{
    const struct conversion *conversion = &target->conversion;
    bool diverted = target->bounce != NULL, needs_width = diverted && conversion->size == SIZE_MAX;
    add_bytes(format, target->lead, (size_t)(conversion->text - target->lead));
    if (diverted || target_has_literal(target)) {
        add_bytes(format, diverted && conversion->skips_blanks ? " %n" : "%n", SIZE_MAX);
        *pointer++ = &target->read_before;
    }
    const char *kept = needs_width ? conversion->letter : conversion->text;
    add_bytes(format, needs_width ? "%" DIGITS_OF(BOUNCE_WIDTH) : "", SIZE_MAX);
    add_bytes(format, kept, (size_t)(conversion->text + conversion->length - kept));
    *pointer++ = diverted ? target->bounce : target->pointer;
    if (diverted) {
        add_bytes(format, "%n", SIZE_MAX);
        *pointer++ = &target->read_after;
    }
    return pointer;
}

static int scan_listed(scanner *real, void *input, const char *format, ...)
{
    return WITH_ARGUMENTS(format, real(input, format, arguments));
}

bool scan_rewritten(scanner *real, void *input, struct scan_target *targets, int *result)
{
    char bytes[LONGEST_FORMAT];
    struct text format = TEXT_OVER(bytes);
    void *all[MOST_POINTERS], **pointer = all;
    for (struct scan_target *target = targets; target != NULL; target = target->next) {
        if (pointer + 3 > all + MOST_POINTERS)
            return false;
        pointer = add_target(&format, pointer, target);
        if (target->next == NULL)
            add_bytes(&format, target->conversion.text + target->conversion.length, SIZE_MAX);
    }
    if (format.truncated)
        return false;
    for (void **unused = pointer; unused < all + (pointer <= all + 8 ? 8 : MOST_POINTERS); unused++)
        *unused = NULL;
    *result = pointer <= all + 8
                  ? scan_listed(real, input, bytes, EIGHT(all, 0))
                  : scan_listed(real, input, bytes, EIGHT(all, 0), EIGHT(all, 8), EIGHT(all, 16),
                                EIGHT(all, 24), EIGHT(all, 32), EIGHT(all, 40));
    return true;
}
