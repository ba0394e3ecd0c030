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

INLINE void envelope_seal_rear(struct envelope block)
{
    canary_write(block.data + block.size, block.rear, secret_key(block.data));
}

/* Writes the guards of a live block, and leaves the program's bytes alone. */
INLINE void envelope_seal(struct envelope block)
{
    uint64_t key = secret_key(block.data);
    header_write(envelope_header(block), block.size, false, key);
    canary_write(block.data - block.front, block.front, canary_front_key(key));
    canary_write(block.data + block.size, block.rear, key);
}

INLINE bool envelope_intact(struct envelope block)
{
    uint64_t key = secret_key(block.data);
    return header_intact(envelope_header(block), block.size, false, key) &&
           canary_intact(block.data - block.front, block.front, canary_front_key(key)) &&
           canary_intact(block.data + block.size, block.rear, key);
}

/* Turns a live block into a freed one that ends a list. */
INLINE void envelope_seal_freed(struct envelope block, uint32_t number)
{
    uint64_t key = secret_key(block.data);
    header_write(envelope_header(block), block.size, true, key);
    link_write(envelope_link(block.data), 0, key);
    poison_write(block.data, block.size + block.rear, POISON_FREED, number);
}

INLINE bool envelope_intact_freed(struct envelope block, uint32_t number)
{
    uint64_t key = secret_key(block.data);
    uintptr_t next = 0;
    return header_intact(envelope_header(block), block.size, true, key) &&
           link_read(envelope_link(block.data), key, &next) &&
           poison_intact(block.data, block.size + block.rear, POISON_FREED, number);
}

/* Slow and exact. Damage next to the program's bytes is named first, as it tells the most. */
struct verdict envelope_inspect(struct envelope block);
/* `bytes` hold the front canary. */
struct verdict envelope_inspect_front(struct envelope block, struct range bytes);
struct verdict envelope_inspect_rear(struct envelope block);
struct verdict envelope_inspect_freed(struct envelope block, uint32_t number);
