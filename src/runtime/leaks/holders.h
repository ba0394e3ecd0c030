/* Counts the holders of each tracked block as they come and go, and keeps the last that went. If
 * the block proves lost and the counts agree, that is where it was lost. A holder that went unseen
 * leaves its count too high, and then nothing is said. Set this_thread.busy. */
#pragma once

#include "runtime/heap/request.h"
#include "runtime/leaks/history.h"

/* What gives up pointers. Its stack is taken only if it has to be kept. */
struct drop_event {
    struct drop drop;
    const struct caller *caller; /* NULL: `drop` has its stack */
};

/* These are as in protocol/holders.h. */
void holders_assign(uintptr_t before, uintptr_t after, struct drop_event event);
void holders_replace(uintptr_t address, uintptr_t value, struct drop_event event);
void holders_vacate(struct range bytes, struct drop_event event);
void holders_occupy(struct range bytes);
void holders_return(uintptr_t value);
void holders_return_bytes(struct range bytes);
void holders_discard(uintptr_t value, struct drop_event event);
void holders_give_to_thread(uintptr_t value);
void holders_escape(uintptr_t value);

/* The thread that returned `*result` has been joined, and nobody wants that. It is cleared, lest it
 * hide the leak. This one sets this_thread.busy itself. */
void holders_discard_thread_result(void *volatile *result, const struct caller *caller);

/* The block is about to be freed, or to keep only its first `kept` bytes in a realloc. `stack` is
 * the caller's stack pointer. */
void holders_leave_block(struct block block, size_t kept, const struct call *call, uintptr_t stack);

/* Outside the heap, memory may hold what an earlier frame left there. So a word counts as a holder
 * only while its address is in this set, which forgets one of any two that collide. */
enum { STATIC_HOLDERS = 1 << 14 };
extern HIDDEN _Atomic uintptr_t static_holders[STATIC_HOLDERS];

INLINE _Atomic uintptr_t *static_holder_entry(uintptr_t address)
{
    return &static_holders[address / sizeof(uintptr_t) % STATIC_HOLDERS];
}

INLINE bool is_static_holder(uintptr_t address)
{
    return address != 0 &&
           atomic_load_explicit(static_holder_entry(address), memory_order_relaxed) == address;
}

/* The hooks of the allocator's slower paths. A tracked block is never freed on the fast one. */
INLINE void holders_after_allocating(const void *pointer, const void *old)
{
    struct block block = block_at((uintptr_t)pointer);
    if (block.span != NULL && pointer != old)
        history_start(block);
}

INLINE void holders_before_freeing(const void *pointer, size_t kept, const struct call *call,
                                   uintptr_t stack)
{
    struct block block = block_at((uintptr_t)pointer);
    if (block.span != NULL && block_flags(block) & FLAG_TRACKED &&
        block_state(block) == STATE_LIVE && block_bytes(block).start == (uintptr_t)pointer)
        holders_leave_block(block, kept, call, stack);
}
