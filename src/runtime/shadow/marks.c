#include "runtime/shadow/marks.h"

#include "guards/pattern.h"

#include <sys/single_threaded.h>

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

/* Those of `bytes` that lie in the word of this mark. */
INLINE unsigned bytes_in_word(const uint8_t *mark, struct range bytes)
{
    uintptr_t word = shadow_owner(mark);
    return bytes_between(max_size(bytes.start, word) - word,
                         min_size(bytes.end - word, SHADOW_WORD));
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
    FOR_EACH_MARK_IN_DOUBT (mark, part) {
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
    FOR_EACH_MARK_IN_DOUBT (mark, part) {
        while (starts_long_unset_run(mark, part))
            mark += PATTERN_WORD;
        size_t room = mark_room(mark);
        if (room < SHADOW_WORD && shadow_owner(mark) + room < part.end)
            return max_size(shadow_owner(mark) + room, part.start);
    }
    return bytes.end;
}

/* Of the word's `bytes`, exactly `unset` are so from now on. Two threads may share a word. */
INLINE void update(uint8_t *mark, unsigned bytes, unsigned unset)
{
    bytes &= bytes_between(0, mark_room(mark));
    uint8_t old = *mark;
    while (!mark_forbids(old)) {
        uint8_t fresh = mark_doubting((mark_doubts(old) & ~bytes) | (unset & bytes));
        if (__libc_single_threaded || bytes == ALL_BYTES) {
            *mark = fresh;
            return;
        }
        if (fresh == old || __atomic_compare_exchange_n(mark, &old, fresh, false, __ATOMIC_RELAXED,
                                                        __ATOMIC_RELAXED))
            return;
    }
}

void marks_note_write(struct range bytes)
{
    struct range part = covered(bytes);
    FOR_EACH_MARK_IN_DOUBT (mark, part) {
        for (; shadow_owner(mark) >= part.start && starts_long_unset_run(mark, part);
             mark += PATTERN_WORD)
            store_word((uintptr_t)mark, EACH(MARK_PLAIN));
        update(mark, bytes_in_word(mark, part), 0);
    }
}

/* Only where MARK_END follows can a last word have unset bytes, and keep its length. */
static bool may_be_unset(const uint8_t *mark)
{
    return mark[1] <= MARK_END + SHADOW_WORD;
}

void marks_note_copy(uintptr_t to, uintptr_t from, size_t size)
{
    struct range target = {to, to + size};
    struct range source = {from, from + size};
    /* A fill that has slipped within its word would not be known again. */
    if ((to - from) % SHADOW_WORD != 0 || marks_first_doubt(source) == source.end ||
        covered(source).end != source.end || covered(target).end != target.end) {
        marks_note_write(target);
        return;
    }
    size_t count = (size_t)(shadow_of(target.end - 1) - shadow_of(to)) + 1;
    for (size_t done = 0; done < count; done++) {
        size_t index = to < from ? done : count - 1 - done;
        uint8_t *mark = shadow_of(to) + index;
        uint8_t original = shadow_of(from)[index];
        if (original == MARK_PLAIN && *mark == MARK_PLAIN)
            continue;
        bool unset = may_be_unset(mark) && !mark_forbids(original);
        update(mark, bytes_in_word(mark, target), unset ? mark_doubts(original) : 0);
    }
}
