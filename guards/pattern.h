/* Fills and checks memory with a repeating word, laid out as aligned stores of it would be.
 * Any start and any length are allowed, and no byte outside them is touched. */
#pragma once

#include "base/compiler.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "patterns assume little-endian words");

typedef uint64_t pattern_pair __attribute__((vector_size(16), aligned(1), may_alias));
enum { PATTERN_WORD = sizeof(uint64_t), PATTERN_PAIR = sizeof(pattern_pair) };

/* Long ranges go a line at a time. */
enum { PATTERN_LINE = 4 * PATTERN_PAIR, PATTERN_LONG = 8 * PATTERN_LINE };

/* For a long range of whole pairs, with an aligned start. */
void pattern_fill_long(uintptr_t start, size_t length, uint64_t word);
bool pattern_holds_long(uintptr_t start, size_t length, uint64_t word);

INLINE pattern_pair pattern_line_changes(uintptr_t start, uint64_t word)
{
    const pattern_pair *pairs = (const pattern_pair *)start;
    pattern_pair wanted = {word, word};
    return ((pairs[0] ^ wanted) | (pairs[1] ^ wanted)) |
           ((pairs[2] ^ wanted) | (pairs[3] ^ wanted));
}

/* What a load of a word at `address` sees. */
INLINE uint64_t pattern_at(uint64_t word, uintptr_t address)
{
    unsigned bits = (unsigned)address * 8;
    return word >> (bits & 63) | word << (-bits & 63);
}

/* Quicker, for an aligned start where the length may be rounded up to whole pairs of words,
 * one at least. */
INLINE void pattern_fill_pairs(uintptr_t start, size_t length, uint64_t word)
{
    uintptr_t at = start;
    if (UNLIKELY(length > PATTERN_LONG)) {
        pattern_fill_long(start, align_up(length, PATTERN_PAIR), word);
        return;
    }
    do {
        *(pattern_pair *)at = (pattern_pair){word, word};
        at += PATTERN_PAIR;
    } while (at < start + length);
}

INLINE void pattern_fill(uintptr_t start, size_t length, uint64_t word)
{
    uintptr_t end = start + length;
    uint64_t first = pattern_at(word, start);
    if (UNLIKELY(length < PATTERN_WORD)) {
        for (uintptr_t at = start; at < end; at++)
            *(unsigned char *)at = (unsigned char)pattern_at(word, at);
        return;
    }
    if (length <= PATTERN_PAIR) {
        store_word(start, first);
        store_word(end - PATTERN_WORD, pattern_at(word, end));
        return;
    }
    for (uintptr_t at = start; at < end - PATTERN_PAIR; at += PATTERN_PAIR)
        *(pattern_pair *)at = (pattern_pair){first, first};
    uint64_t last = pattern_at(word, end);
    *(pattern_pair *)(end - PATTERN_PAIR) = (pattern_pair){last, last};
}

/* `length` is not 0. */
INLINE bool pattern_holds_pairs(uintptr_t start, size_t length, uint64_t word)
{
    uintptr_t at = start;
    if (UNLIKELY(length > PATTERN_LONG))
        return pattern_holds_long(start, align_up(length, PATTERN_PAIR), word);
    do {
        if (UNLIKELY(load_word(at) != word) || UNLIKELY(load_word(at + PATTERN_WORD) != word))
            return false;
        at += PATTERN_PAIR;
    } while (at < start + length);
    return true;
}

/* The offset of the first byte that differs, or `length`. */
size_t pattern_first_change(uintptr_t start, size_t length, uint64_t word);

/* The offset just past the last byte that differs, or 0. */
size_t pattern_last_change(uintptr_t start, size_t length, uint64_t word);

INLINE bool pattern_holds(uintptr_t start, size_t length, uint64_t word)
{
    uintptr_t end = start + length;
    uint64_t first = pattern_at(word, start);
    uint64_t last = pattern_at(word, end);
    if (UNLIKELY(length < PATTERN_WORD))
        return pattern_first_change(start, length, word) == length;
    if (length <= PATTERN_PAIR)
        return ((load_word(start) ^ first) | (load_word(end - PATTERN_WORD) ^ last)) == 0;
    pattern_pair changes =
        *(const pattern_pair *)(end - PATTERN_PAIR) ^ (pattern_pair) { last, last };
    uintptr_t at = start;
    for (; at + PATTERN_LINE < end; at += PATTERN_LINE)
        changes |= pattern_line_changes(at, first);
    for (; at < end - PATTERN_PAIR; at += PATTERN_PAIR)
        changes |= *(const pattern_pair *)at ^ (pattern_pair) { first, first };
    return (changes[0] | changes[1]) == 0;
}

#define KNOWN_TO_BE(condition) (__builtin_constant_p(condition) && (condition))

enum { PATTERN_SHORT = 3 * PATTERN_WORD };

/* Of a range that is shorter than that, the aligned word before the last; or the last, if that one
 * would start too early. Lengths vary, so this must not be a branch. */
INLINE uintptr_t pattern_middle(uintptr_t start, size_t length)
{
    return start + length - PATTERN_WORD - (length & PATTERN_PAIR) / 2;
}

/* Quicker, for a range of at least a word that ends on a word's boundary. */
INLINE void pattern_fill_tail(uintptr_t start, size_t length, uint64_t word)
{
    for (; length >= PATTERN_SHORT; length -= PATTERN_PAIR)
        *(pattern_pair *)(start + length - PATTERN_PAIR) = (pattern_pair){word, word};
    if (!KNOWN_TO_BE(length == PATTERN_WORD))
        store_word(start, pattern_at(word, start));
    store_word(pattern_middle(start, length), word);
    store_word(start + length - PATTERN_WORD, word);
}

INLINE bool pattern_holds_tail(uintptr_t start, size_t length, uint64_t word)
{
    if (KNOWN_TO_BE(length == PATTERN_WORD))
        return load_word(start) == word;
    uint64_t changes = load_word(start) ^ pattern_at(word, start);
    for (; length >= PATTERN_SHORT; length -= PATTERN_PAIR)
        changes |= (load_word(start + length - PATTERN_WORD) ^ word) |
                   (load_word(start + length - PATTERN_PAIR) ^ word);
    changes |= load_word(pattern_middle(start, length)) ^ word;
    return (changes | (load_word(start + length - PATTERN_WORD) ^ word)) == 0;
}
