/* Exactly which bits of a word are unset. Its mark alone says so for one run of whole bytes, as is
 * nearly always enough. Other words have their bits in a table, which is read only for them.
 *
 * In all of these, the bits past an object's end stay in doubt. They need a word that has a mark,
 * and only the last four can make a call or map memory. If two threads share a word, one change
 * may be lost, which is no worse than a write that we did not see. */
#pragma once

#include "runtime/shadow/marks.h"

#include <limits.h>

enum { BITS_CHUNK = 1 << 17, BITS_BRANCH = 1 << 15, BITS_ROOT = 1 << 16 };

struct bits_chunk {
    uint64_t unset[BITS_CHUNK / SHADOW_WORD];
    uint64_t copied[BITS_CHUNK / SHADOW_WORD]; /* what the unset bits of a MARK_COPIED hold */
};

/* BITS_ROOT branches, each of BITS_BRANCH chunks. All are mapped when first needed, for good. */
extern HIDDEN void *_Atomic bits_root;

/* The chunk for a word, or NULL. */
INLINE struct bits_chunk *bits_chunk_of(const uint8_t *mark)
{
    size_t chunk = shadow_owner(mark) / BITS_CHUNK;
    void *_Atomic *branches = bits_root;
    void *_Atomic *chunks = branches != NULL ? branches[chunk / BITS_BRANCH % BITS_ROOT] : NULL;
    return chunks != NULL ? chunks[chunk % BITS_BRANCH] : NULL;
}

INLINE size_t bits_index_of(const uint8_t *mark)
{
    return shadow_owner(mark) % BITS_CHUNK / SHADOW_WORD;
}

/* All the bits of a word's first bytes. */
INLINE uint64_t bits_below(size_t bytes)
{
    return bytes < SHADOW_WORD ? ((uint64_t)1 << bytes * CHAR_BIT) - 1 : UINT64_MAX;
}

/* From a bit for each byte to all of that byte's bits; and back, from any of them. */
INLINE uint64_t bits_of_bytes(unsigned bytes)
{
    uint64_t one_in_each = bytes * EACH_BYTE & 0x8040201008040201;
    return ((one_in_each + INT8_MAX * EACH_BYTE) >> 7 & EACH_BYTE) * UINT8_MAX;
}

INLINE unsigned bytes_of_bits(uint64_t bits)
{
    uint64_t low = INT8_MAX * EACH_BYTE;
    return (unsigned)(((((bits & low) + low) | bits) & ~low) * 0x0002040810204081 >> 56);
}

/* A stray store may have made any mark, so the table need not have the word. */
INLINE uint64_t bits_in_doubt(const uint8_t *mark)
{
    if (!mark_has_bits(*mark))
        return bits_of_bytes(mark_doubts(*mark));
    const struct bits_chunk *chunk = bits_chunk_of(mark);
    return chunk != NULL ? chunk->unset[bits_index_of(mark)] : 0;
}

/* Only for a word that has had a MARK_COPIED. */
INLINE const uint64_t *bits_copied_value(const uint8_t *mark)
{
    return &bits_chunk_of(mark)->copied[bits_index_of(mark)];
}

/* These bits have values now. False, with nothing changed, if that needs more of the table. */
INLINE bool bits_try_to_set(uint8_t *mark, uint64_t bits)
{
    if (*mark == MARK_PLAIN || mark_forbids(*mark))
        return true;
    uint64_t inside = bits_below(mark_room(mark));
    uint64_t left = bits_in_doubt(mark) & ~(bits & inside);
    uint8_t summary = mark_doubting(bytes_of_bits(left));
    if ((left & inside) != 0 && *mark == MARK_COPIED)
        summary = MARK_COPIED;
    else if (bits_of_bytes(bytes_of_bits(left)) != left)
        summary = MARK_SCATTERED;
    if (mark_has_bits(summary)) {
        struct bits_chunk *chunk = bits_chunk_of(mark);
        if (chunk == NULL)
            return false;
        chunk->unset[bits_index_of(mark)] = left;
    }
    *mark = summary;
    return true;
}

/* The same. If the table cannot grow, the whole word counts as set. */
void bits_set(uint8_t *mark, uint64_t bits);

/* The same for any bytes at all. Those that are forbidden stay so. */
void bits_set_range(struct range bytes);

/* These bits, which were set, have no value now. They hold what `*copied` has there, and so do the
 * word's other unset bits. With NULL, they all hold their object's fill. */
void bits_unset(uint8_t *mark, uint64_t bits, const uint64_t *copied);

/* Carries the unset bits of a block's first bytes to another block with the same fill. */
void bits_move(uintptr_t to, uintptr_t from, size_t size);
