/* The blocks whose holders are tracked, and what is known of each. Tracking costs time, so it is
 * spent on the first blocks of the process and of each stack, and stops for a block or for all of
 * them once they have had their share. A history that is closed early says less, never more.
 *
 * Thread-safe, and nothing here waits: two threads that meet in one history close it. */
#pragma once

#include "protocol/loss.h"
#include "runtime/heap/block.h"

enum holder {
    HOLDER_HEAP,     /* a word in a block */
    HOLDER_STATIC,   /* a word of a global or of a local that lives in memory */
    HOLDER_VARIABLE, /* a local whose address is never taken */
    HOLDER_INTERIOR, /* either of those two, if it points past the block's start */
    HOLDER_SORTS,
};

struct history {
    _Atomic uint32_t number; /* the block's; 0: this is vacant */
    atomic_bool in_use, closed;
    atomic_bool incomplete; /* a holder may have come unseen */
    bool in_flight;         /* a function has returned it, and its caller has yet to take it */
    bool was_in_structure, was_given_to_thread, was_copied_unseen;
    uint32_t changes;
    int32_t holders[HOLDER_SORTS]; /* below 0 if some came unseen */
    int32_t lost_holders;          /* the leak scan's count of pointers from lost blocks */
    uint32_t time;                 /* of `last` */
    struct range bytes;
    struct drop last;     /* after which no variable held it */
    struct drop unlinked; /* which took it out of its structure, while a variable held it */
};

enum { HISTORY_CELL_BITS = 9, HISTORY_CELLS = 1 << 16 };

/* For each stretch of addresses, by a hash: how many open histories have bytes there. */
extern HIDDEN _Atomic uint16_t history_cells[HISTORY_CELLS];

/* False for nearly all that is not a pointer to a tracked block. */
INLINE bool history_may_cover(uintptr_t value)
{
    return value != 0 &&
           atomic_load_explicit(&history_cells[(value >> HISTORY_CELL_BITS) % HISTORY_CELLS],
                                memory_order_relaxed) != 0;
}

/* Starts one for a new block, if the budget allows. */
void history_start(struct block block);
/* For a block that is about to be freed. */
void history_end(struct block block);

/* The open history of the block that `value` points into, for this thread alone; or NULL. */
struct history *history_acquire(uintptr_t value);
void history_release(struct history *history);

/* For the leak scan, while nothing else runs. It may be closed. NULL if there is none. */
struct history *history_of(uint32_t number);

/* That of the latest block to be tracked, or of one so many numbers before it; or NULL. */
const struct history *history_of_recent(uint32_t back);

/* Work is counted in steps of a few nanoseconds. Each thread pays ahead for a batch of them. */
extern HIDDEN THREAD_LOCAL ptrdiff_t history_own_steps;
void history_pay(void);

INLINE void history_spend(size_t steps)
{
    if (UNLIKELY((history_own_steps -= (ptrdiff_t)steps) < 0))
        history_pay();
}
