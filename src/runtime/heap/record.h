/* The truth about a block. It lies behind a fence, out of the program's reach, and changes under
 * some thread heap's lock. Other threads may read it at any time, and set its flags. */
#pragma once

#include "base/lock.h"
#include "protocol/finding.h"
#include "runtime/trace/trace.h"

enum state {
    STATE_UNUSED,
    STATE_LIVE,
    STATE_FREED,
    STATE_MOVED, /* freed by realloc */
};

enum flag {
    FLAG_ALIGNMENT = 0x0F, /* its logarithm, for a slab block that asked for more than the usual */
    FLAG_SET_ASIDE = 0x10, /* damaged and reported: never checked or used again */
    FLAG_EXCUSED = 0x20,   /* from the leak check */
    FLAG_TRACKED = 0x40,   /* has a history of its holders, so it is not freed on the fast path */
    FLAG_PARTIAL = 0x80,   /* filled and poisoned only in parts: see guards/partial.h */
    FLAGS_IRREGULAR = FLAG_ALIGNMENT | FLAG_SET_ASIDE | FLAG_PARTIAL,
};

enum {
    RECORD_SIZE_BITS = 22,
    RECORD_SIZE_MASK = (1 << RECORD_SIZE_BITS) - 1,
    RECORD_STACK_MASK = (1 << STACK_ID_BITS) - 1,
};

struct record {
    uint32_t number; /* 0: heapguard's own */
    union {
        uint32_t fill_number; /* live: the number in its fresh bytes, which realloc carries over */
        stack_id free_stack;
    };
    union {
        struct {
            uint8_t state, flags;
            enum family family : 2;
            uint64_t alloc_stack : STACK_ID_BITS;
            uint64_t size : RECORD_SIZE_BITS; /* in a slab; else see struct layout */
        };
        uint64_t traits; /* those five, to be read or written at once */
    };
};
_Static_assert(sizeof(struct record) == 16, "every block pays for a record");

#define TRAIT(field, value) ((struct record){.field = (value)}.traits)

/* A copy, without the field that freeing changes. */
INLINE struct record record_read(const struct record *record)
{
    uint64_t traits = __atomic_load_n(&record->traits, __ATOMIC_ACQUIRE);
    return (struct record){.number = record->number, .traits = traits};
}

/* Once the block's guards are in place. */
INLINE void record_publish(struct record *record, struct record fresh)
{
    record->number = fresh.number;
    record->fill_number = fresh.fill_number;
    __atomic_store_n(&record->traits, fresh.traits, __ATOMIC_RELEASE);
}

/* Marks a live block as freed. Of two threads that free it at once, only one may win. */
INLINE bool record_mark_freed(struct record *record, enum state state, stack_id stack)
{
    uint8_t live = STATE_LIVE;
    if (__libc_single_threaded)
        record->state = (uint8_t)state;
    else if (!__atomic_compare_exchange_n(&record->state, &live, (uint8_t)state, false,
                                          __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        return false;
    record->free_stack = stack;
    return true;
}

/* Whether a slab's block is as slot.h has it. */
INLINE bool record_is_regular(struct record record)
{
    return !(record.flags & (FLAGS_IRREGULAR));
}

/* In one comparison. */
INLINE bool record_is_live_and_regular(struct record record, enum family family)
{
    uint64_t mask = TRAIT(state, UINT8_MAX) | TRAIT(flags, FLAGS_IRREGULAR | FLAG_TRACKED) |
                    TRAIT(family, FAMILY_NEW | FAMILY_NEW_ARRAY);
    return (record.traits & mask) == (TRAIT(state, STATE_LIVE) | TRAIT(family, family));
}
