/* What the shadow's byte for a word can say. Rebuilt code goes straight on if it is 0, or if it is
 * from 1 to 7 and the access stays within that many bytes. Anything else means "ask".
 *
 * A mark only raises a doubt. Some go stale, as when longjmp abandons a frame, and libc writes
 * without clearing them, so access/ confirms each against the truth before it accuses anyone.
 *
 * These take no lock. Those that write need memory that the shadow covers. */
#pragma once

#include "runtime/shadow/shadow.h"

enum {
    MARK_PLAIN = 0,
    /* From 1 to 7: the other bytes are unset, or past the object's end. */
    /* Up to 0xBF: a run of such bytes, which may wrap round: 10, its length mod 8, its start. */
    MARK_UNSET = 0x80,
    /* Any other set of bits, which bits.h has. */
    MARK_SCATTERED = 0x81,
    /* The same, where they came by a copy, and so do not hold their object's fill. */
    MARK_COPIED = 0x82,
    /* From here on, no byte of the word may be touched. This one, plus from 1 to 8, follows an
     * object that may have unset bytes, and says how many bytes of the word before are its. */
    MARK_END = 0xC0,
    /* Added to that for a local that only its own function and the wrappers can reach. */
    END_OF_PRIVATE = 0x10,
    MARK_BEFORE_ALLOCA = 0xCA,
    MARK_AFTER_ALLOCA = 0xCB,
    /* The compilers write these three, and others between a frame's variables. */
    MARK_BEFORE_FRAME = 0xF1,
    MARK_RETURNED = 0xF5,
    MARK_OUT_OF_SCOPE = 0xF8,
    /* Around blocks and globals, and over freed blocks. */
    MARK_OUTSIDE = 0xFA,
};

enum { ALL_BYTES = 0xFF };
#define EACH_BYTE (UINT64_MAX / UINT8_MAX)

INLINE bool mark_forbids(unsigned mark)
{
    return mark >= MARK_END;
}

/* A bit for each of a word's bytes from `start` up to `end`. */
INLINE unsigned bytes_between(size_t start, size_t end)
{
    return (1U << end) - (1U << start);
}

INLINE bool mark_has_bits(unsigned mark)
{
    return mark == MARK_SCATTERED || mark == MARK_COPIED;
}

/* The bytes of its word that a mark does not vouch for. */
INLINE unsigned mark_doubts(unsigned mark)
{
    if (mark < MARK_UNSET)
        return mark == MARK_PLAIN ? 0 : bytes_between(mark % SHADOW_WORD, SHADOW_WORD);
    if (mark < MARK_UNSET + SHADOW_WORD || mark_forbids(mark))
        return ALL_BYTES;
    unsigned run = bytes_between(0, mark / SHADOW_WORD % SHADOW_WORD) << mark % SHADOW_WORD;
    return (run | run >> SHADOW_WORD) & ALL_BYTES;
}

/* The reverse: MARK_SCATTERED if the bytes are in several runs. */
INLINE uint8_t mark_doubting(unsigned bytes)
{
    if (bytes == 0 || bytes == ALL_BYTES)
        return bytes == 0 ? MARK_PLAIN : MARK_UNSET;
    unsigned starts = bytes & ~(bytes << 1 | bytes >> (SHADOW_WORD - 1));
    if ((starts & (starts - 1)) != 0)
        return MARK_SCATTERED;
    unsigned start = log2_of(starts);
    unsigned length = (unsigned)__builtin_ctz(~((bytes | bytes << SHADOW_WORD) >> start));
    return (uint8_t)(start + length == SHADOW_WORD ? start
                                                   : MARK_UNSET + length * SHADOW_WORD + start);
}

/* How many bytes of the word before it a mark leaves to their object; more than 8 unless it is a
 * MARK_END. */
INLINE size_t mark_ending(unsigned mark)
{
    return (size_t)(mark & ~(unsigned)END_OF_PRIVATE) - MARK_END;
}

/* How many bytes of a word may be touched. */
INLINE size_t mark_room(const uint8_t *mark)
{
    if (mark[0] == MARK_PLAIN || mark_forbids(mark[0]))
        return mark[0] == MARK_PLAIN ? SHADOW_WORD : 0;
    if (!mark_forbids(mark[1]))
        return SHADOW_WORD;
    if (mark_ending(mark[1]) <= SHADOW_WORD)
        return mark_ending(mark[1]);
    return mark[0] < SHADOW_WORD ? mark[0] : SHADOW_WORD;
}

/* Those of `bytes` that lie in the word of this mark. */
INLINE unsigned bytes_in_word(const uint8_t *mark, struct range bytes)
{
    uintptr_t word = shadow_owner(mark);
    return bytes_between(max_size(bytes.start, word) - word,
                         min_size(bytes.end - word, SHADOW_WORD));
}

void marks_fill_many(uint8_t *marks, uint8_t mark, size_t count);

INLINE void marks_fill(uint8_t *marks, uint8_t mark, size_t count)
{
    typedef uint32_t four_marks __attribute__((aligned(1), may_alias));
    uint64_t eight = mark * EACH_BYTE;
    if (count > 2 * sizeof eight) {
        marks_fill_many(marks, mark, count);
    } else if (count >= sizeof eight) {
        store_word((uintptr_t)marks, eight);
        store_word((uintptr_t)marks + count - sizeof eight, eight);
    } else if (count >= sizeof(four_marks)) {
        *(four_marks *)marks = (uint32_t)eight;
        *(four_marks *)(marks + count - sizeof(four_marks)) = (uint32_t)eight;
    } else if (count > 0) {
        marks[0] = marks[count / 2] = marks[count - 1] = mark;
    }
}

/* Marks every word that holds any of these bytes. */
INLINE void marks_cover(struct range bytes, uint8_t mark)
{
    uint8_t *first = shadow_of(bytes.start);
    marks_fill(first, mark, (size_t)(shadow_of(bytes.end + SHADOW_WORD - 1) - first));
}

/* Marks an object as usable, with every byte set. */
INLINE void marks_allow(struct range bytes)
{
    marks_cover(bytes, MARK_PLAIN);
    if (bytes.end % SHADOW_WORD != 0)
        *shadow_of(bytes.end) = bytes.end % SHADOW_WORD;
}

/* Says where an object ends, in the mark of the word after it, which must belong to no object. */
INLINE void marks_end(uintptr_t end)
{
    *shadow_of(end + SHADOW_WORD - 1) = (uint8_t)(MARK_END + (end - 1) % SHADOW_WORD + 1);
}

/* Marks an object as usable, and as unset from an address on. */
INLINE void marks_open(struct range bytes, uintptr_t unset_from)
{
    uint8_t *split = shadow_of(unset_from);
    uint8_t *end = shadow_of(bytes.end + SHADOW_WORD - 1);
    if (unset_from != bytes.start)
        marks_fill(shadow_of(bytes.start), MARK_PLAIN, (size_t)(split - shadow_of(bytes.start)));
    marks_fill(split, MARK_UNSET, (size_t)(end - split));
    if (unset_from % SHADOW_WORD != 0)
        *split = unset_from % SHADOW_WORD;
    marks_end(bytes.end);
}

/* The same, for an object of which only a part is unset. */
void marks_open_in_part(struct range bytes, struct range unset);

/* The first mark from here on that is not plain, or `end`. */
INLINE uint8_t *marks_skip_plain(uint8_t *mark, const uint8_t *end)
{
    while (end - mark >= SHADOW_WORD && load_word((uintptr_t)mark) == 0)
        mark += SHADOW_WORD;
    while (mark < end && *mark == MARK_PLAIN)
        mark++;
    return mark;
}

/* Whether these eight words are unset, and so is the next, which is among `bytes` too. */
INLINE bool marks_start_unset_run(const uint8_t *mark, struct range bytes)
{
    return shadow_owner(mark + SHADOW_WORD) < bytes.end &&
           load_word((uintptr_t)mark) == MARK_UNSET * EACH_BYTE && mark[SHADOW_WORD] == MARK_UNSET;
}

#define FOR_EACH_MARK_IN_DOUBT(mark, bytes)                                                        \
    for (uint8_t *end_ = shadow_of((bytes).end + SHADOW_WORD - 1),                                 \
                 *(mark) = (bytes).start < (bytes).end ? shadow_of((bytes).start) : end_;          \
         ((mark) = marks_skip_plain(mark, end_)) < end_; (mark)++)

/* The rest are for any address at all. */

/* The part that has marks. */
INLINE struct range marks_covered(struct range bytes)
{
    uintptr_t end = bytes.end < bytes.start ? UINTPTR_MAX : bytes.end;
    return (struct range){bytes.start, shadow_readable_end(bytes.start, end)};
}

/* The first of these bytes whose mark does not vouch for it; or their end. */
uintptr_t marks_first_doubt(struct range bytes);

/* The first of these bytes that the marks forbid, or that is itself a mark; or their end. */
uintptr_t marks_first_forbidden(struct range bytes);
