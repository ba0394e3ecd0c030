#include "runtime/shadow/marks.h"

#include "guards/pattern.h"

/* From this many, clearing marks costs more than asking the kernel for fresh pages. */
#define DISCARDED_FROM (160 * KIB)

/* Each of eight marks. */
#define EACH(mark) ((mark) * (UINT64_MAX / UINT8_MAX))

void marks_fill_many(uint8_t *marks, uint8_t mark, size_t count)
{
    if (mark == MARK_PLAIN && count >= DISCARDED_FROM)
        shadow_discard(marks, count);
    else
        pattern_fill((uintptr_t)marks, count, EACH(mark));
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

/* The part that has marks. */
INLINE struct range covered(struct range bytes)
{
    uintptr_t end = bytes.end < bytes.start ? UINTPTR_MAX : bytes.end;
    return (struct range){bytes.start, shadow_readable_end(bytes.start, end)};
}

/* The first mark from here on that is not plain, or `end`. */
INLINE uint8_t *skip_plain(uint8_t *mark, const uint8_t *end)
{
    while (end - mark >= PATTERN_WORD && load_word((uintptr_t)mark) == 0)
        mark += PATTERN_WORD;
    while (mark < end && *mark == MARK_PLAIN)
        mark++;
    return mark;
}

#define FOR_EACH_MARK_IN_DOUBT(mark, bytes)                                                        \
    for (uint8_t *end_ = shadow_of((bytes).end + SHADOW_WORD - 1),                                 \
                 *(mark) = (bytes).start < (bytes).end ? shadow_of((bytes).start) : end_;          \
         ((mark) = skip_plain(mark, end_)) < end_; (mark)++)

uintptr_t marks_first_doubt(struct range bytes)
{
    struct range part = covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        unsigned doubts = mark_doubts(*mark) & bytes_in_word(mark, part);
        if (doubts != 0)
            return shadow_owner(mark) + (unsigned)__builtin_ctz(doubts);
    }
    return bytes.end;
}

/* Whether these eight words are unset, and so is the next. */
INLINE bool starts_long_unset_run(const uint8_t *mark, struct range bytes)
{
    return shadow_owner(mark + PATTERN_WORD) < bytes.end &&
           load_word((uintptr_t)mark) == EACH(MARK_UNSET) && mark[PATTERN_WORD] == MARK_UNSET;
}

uintptr_t marks_first_forbidden(struct range bytes)
{
    struct range part = covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        while (starts_long_unset_run(mark, part))
            mark += PATTERN_WORD;
        size_t room = mark_room(mark);
        if (room < SHADOW_WORD && shadow_owner(mark) + room < part.end)
            return max_size(shadow_owner(mark) + room, part.start);
    }
    return UNLIKELY(part.start == part.end) && shadow_holds_mark(bytes.start) ? bytes.start
                                                                              : bytes.end;
}

void marks_note_write(struct range bytes)
{
    struct range part = covered(bytes);
    FOR_EACH_MARK_IN_DOUBT(mark, part)
    {
        for (; shadow_owner(mark) >= part.start && starts_long_unset_run(mark, part);
             mark += PATTERN_WORD)
            store_word((uintptr_t)mark, EACH(MARK_PLAIN));
        mark_update(mark, bytes_in_word(mark, part), 0);
    }
}

void marks_note_copy(uintptr_t to, uintptr_t from, size_t size)
{
    struct range target = {to, to + size};
    struct range source = {from, from + size};
    if (marks_first_doubt(source) != source.end && covered(source).end == source.end &&
        covered(target).end == target.end)
        marks_copy(to, from, size);
    else
        marks_note_write(target);
}
