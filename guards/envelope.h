/* The guards around one block, put together. The process heap and the arena both use it.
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

enum { ENVELOPE_MIN_FRONT = LINK_BYTES, ENVELOPE_MIN_REAR = 8 };

struct envelope {
    uintptr_t data;
    size_t size;
    size_t front; /* at least ENVELOPE_MIN_FRONT */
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

INLINE uintptr_t envelope_header(struct envelope block)
{
    return block.data - block.front - HEADER_BYTES;
}

INLINE uintptr_t envelope_link(uintptr_t data)
{
    return data - LINK_BYTES;
}

INLINE void envelope_write_canary(struct envelope block, uintptr_t start, size_t length,
                                  uint64_t word)
{
    if (block.padded)
        pattern_fill_tail(start, length, word);
    else
        pattern_fill(start, length, word);
}

INLINE bool envelope_holds_canary(struct envelope block, uintptr_t start, size_t length,
                                  uint64_t word)
{
    return LIKELY(block.padded ? pattern_holds_tail(start, length, word)
                               : pattern_holds(start, length, word));
}

INLINE void envelope_seal_rear(struct envelope block)
{
    envelope_write_canary(block, block.data + block.size, block.rear,
                          canary_word(secret_key(block.data)));
}

/* Writes the guards of a live block, and leaves the program's bytes alone. */
INLINE void envelope_seal(struct envelope block)
{
    uint64_t key = secret_key(block.data);
    header_write(envelope_header(block), block.size, false, key);
    envelope_write_canary(block, block.data - block.front, block.front, canary_front_key(key));
    envelope_write_canary(block, block.data + block.size, block.rear, canary_word(key));
}

INLINE bool envelope_intact(struct envelope block)
{
    uint64_t key = secret_key(block.data);
    return LIKELY(header_intact(envelope_header(block), block.size, false, key)) &&
           envelope_holds_canary(block, block.data - block.front, block.front,
                                 canary_front_key(key)) &&
           envelope_holds_canary(block, block.data + block.size, block.rear, canary_word(key));
}

/* Turns a live block into a freed one that ends a list. */
INLINE void envelope_seal_freed(struct envelope block, uint32_t number)
{
    uint64_t key = secret_key(block.data);
    uint64_t poison = poison_word(POISON_FREED, number);
    header_write(envelope_header(block), block.size, true, key);
    link_write(envelope_link(block.data), 0, key);
    if (block.padded)
        pattern_fill_pairs(block.data, block.size + block.rear, poison);
    else
        pattern_fill(block.data, block.size + block.rear, poison);
}

INLINE bool envelope_poison_intact(struct envelope block, uint32_t number)
{
    uint64_t poison = poison_word(POISON_FREED, number);
    return block.padded ? pattern_holds_pairs(block.data, block.size + block.rear, poison)
                        : pattern_holds(block.data, block.size + block.rear, poison);
}

INLINE bool envelope_intact_freed(struct envelope block, uint32_t number)
{
    uint64_t key = secret_key(block.data);
    uintptr_t next = 0;
    return LIKELY(header_intact(envelope_header(block), block.size, true, key)) &&
           LIKELY(link_read(envelope_link(block.data), key, &next)) &&
           LIKELY(envelope_poison_intact(block, number));
}

/* Slow and exact. Damage next to the program's bytes is named first, as it tells the most. */
struct verdict envelope_inspect(struct envelope block);
/* `bytes` hold the front canary. */
struct verdict envelope_inspect_front(struct envelope block, struct range bytes);
struct verdict envelope_inspect_rear(struct envelope block);
struct verdict envelope_inspect_freed(struct envelope block, uint32_t number);
