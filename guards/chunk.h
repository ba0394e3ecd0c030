/* A chunk is a block together with its guards.
 *
 *     live    | header | front canary        | the program's bytes | rear canary |
 *     freed   | header | front canary | link | poison                            |
 *                                            ^ data
 *
 * A guard returns a verdict; it never prints, locks or allocates. */
#pragma once

#include "guards/canary.h"
#include "guards/header.h"
#include "guards/link.h"
#include "guards/poison.h"
#include "guards/secret.h"

enum { CHUNK_MIN_FRONT = LINK_BYTES, CHUNK_MIN_REAR = 8 };

struct chunk {
    uintptr_t data;
    size_t size;
    size_t front; /* at least CHUNK_MIN_FRONT */
    size_t rear;  /* may be 0 where a guard page follows */
    /* `data` and the rear canary's end are aligned to pairs of words, and it is a word at least.
     * That only makes the guards quicker to write and check. */
    bool padded;
};

enum damage { DAMAGE_NONE, DAMAGE_REAR, DAMAGE_FRONT, DAMAGE_HEADER, DAMAGE_LINK, DAMAGE_POISON };

/* `bytes` runs from the first changed byte of that guard to the last. */
struct verdict {
    enum damage damage;
    struct range bytes;
};

INLINE uintptr_t chunk_header(struct chunk chunk)
{
    return chunk.data - chunk.front - HEADER_BYTES;
}

INLINE uintptr_t chunk_link(uintptr_t data)
{
    return data - LINK_BYTES;
}

INLINE void chunk_write_canary(struct chunk chunk, uintptr_t start, size_t length, uint64_t word)
{
    if (chunk.padded)
        pattern_fill_tail(start, length, word);
    else
        pattern_fill(start, length, word);
}

INLINE bool chunk_holds_canary(struct chunk chunk, uintptr_t start, size_t length, uint64_t word)
{
    return LIKELY(chunk.padded ? pattern_holds_tail(start, length, word)
                               : pattern_holds(start, length, word));
}

INLINE void chunk_write_rear(struct chunk chunk)
{
    chunk_write_canary(chunk, chunk.data + chunk.size, chunk.rear,
                       canary_word(secret_key(chunk.data)));
}

/* Writes the guards of a live block, and leaves the program's bytes alone. */
INLINE void chunk_write_guards(struct chunk chunk)
{
    uint64_t key = secret_key(chunk.data);
    header_write(chunk_header(chunk), chunk.size, false, key);
    chunk_write_canary(chunk, chunk.data - chunk.front, chunk.front, canary_front_key(key));
    chunk_write_canary(chunk, chunk.data + chunk.size, chunk.rear, canary_word(key));
}

INLINE bool chunk_intact(struct chunk chunk)
{
    uint64_t key = secret_key(chunk.data);
    return LIKELY(header_intact(chunk_header(chunk), chunk.size, false, key)) &&
           chunk_holds_canary(chunk, chunk.data - chunk.front, chunk.front,
                              canary_front_key(key)) &&
           chunk_holds_canary(chunk, chunk.data + chunk.size, chunk.rear, canary_word(key));
}

/* Gives it the header of a freed block, and a link that ends a list. */
INLINE void chunk_mark_freed(struct chunk chunk)
{
    uint64_t key = secret_key(chunk.data);
    header_write(chunk_header(chunk), chunk.size, true, key);
    link_write(chunk_link(chunk.data), 0, key);
}

/* Turns a live block into a freed one. */
INLINE void chunk_poison(struct chunk chunk, uint32_t number)
{
    uint64_t poison = poison_word(POISON_FREED, number);
    chunk_mark_freed(chunk);
    if (chunk.padded)
        pattern_fill_pairs(chunk.data, chunk.size + chunk.rear, poison);
    else
        pattern_fill(chunk.data, chunk.size + chunk.rear, poison);
}

INLINE bool chunk_poison_intact(struct chunk chunk, uint32_t number)
{
    uint64_t poison = poison_word(POISON_FREED, number);
    return chunk.padded ? pattern_holds_pairs(chunk.data, chunk.size + chunk.rear, poison)
                        : pattern_holds(chunk.data, chunk.size + chunk.rear, poison);
}

INLINE bool chunk_intact_freed(struct chunk chunk, uint32_t number)
{
    uint64_t key = secret_key(chunk.data);
    uintptr_t next = 0;
    return LIKELY(header_intact(chunk_header(chunk), chunk.size, true, key)) &&
           LIKELY(link_read(chunk_link(chunk.data), key, &next)) &&
           LIKELY(chunk_poison_intact(chunk, number));
}

/* Slow and exact. Damage next to the program's bytes is named first, as it tells the most. */
struct verdict chunk_inspect(struct chunk chunk);
/* `bytes` hold the front canary. */
struct verdict chunk_inspect_front(struct chunk chunk, struct range bytes);
struct verdict chunk_inspect_rear(struct chunk chunk);
struct verdict chunk_inspect_freed(struct chunk chunk, uint32_t number);
/* Only the link and the header. */
struct verdict chunk_inspect_freed_prefix(struct chunk chunk);
/* Any bytes that should repeat `word`. */
struct verdict chunk_compare(enum damage damage, uintptr_t start, size_t length, uint64_t word);
