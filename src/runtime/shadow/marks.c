#include "runtime/shadow/marks.h"

#include "guards/pattern.h"

/* From this many, clearing marks costs more than asking the kernel for fresh pages. */
#define DISCARDED_FROM (160 * KIB)

void marks_fill_many(uint8_t *marks, uint8_t mark, size_t count)
{
    if (mark == MARK_PLAIN && count >= DISCARDED_FROM)
        shadow_discard(marks, count);
    else
        pattern_fill((uintptr_t)marks, count, mark * EACH_BYTE);
}

void marks_open_in_part(struct range bytes, struct range unset)
{
    if (unset.end == bytes.end) {
        marks_open(bytes, unset.start);
        return;
    }
    marks_open(bytes, bytes.end);
    uintptr_t end = align_down(unset.end, SHADOW_WORD);
    if (unset.start >= end)
        return;
    marks_cover((struct range){unset.start, end}, MARK_UNSET);
    if (unset.start % SHADOW_WORD != 0)
        *shadow_of(unset.start) = unset.start % SHADOW_WORD;
}

uintptr_t marks_first_doubt(struct range bytes)
{
    struct range part = marks_covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        unsigned doubts = mark_doubts(*mark) & bytes_in_word(mark, part);
        if (doubts != 0)
            return shadow_owner(mark) + (unsigned)__builtin_ctz(doubts);
    }
    return bytes.end;
}

uintptr_t marks_first_forbidden(struct range bytes)
{
    struct range part = marks_covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        while (marks_start_unset_run(mark, part))
            mark += PATTERN_WORD;
        size_t room = mark_room(mark);
        if (room < SHADOW_WORD && shadow_owner(mark) + room < part.end)
            return max_size(shadow_owner(mark) + room, part.start);
    }
    return UNLIKELY(part.start == part.end) && shadow_holds_mark(bytes.start) ? bytes.start
                                                                              : bytes.end;
}
