/* What rebuilt code says of its pointers. Most lead to no tracked block, and that is settled here,
 * in the few registers that this saves. See arch/preserving.h for what this file may not do. */
#include "runtime/leaks/holders.h"
#include "runtime/rebuilt/leaks/tracked.h"

enum { WORD = sizeof(uintptr_t), MOST_BYTES_IN_LINE = 8 * WORD };

INLINE bool is_paid_for(void)
{
    return LIKELY(--history_own_steps >= 0);
}

/* It reads only memory that is sure to be there. */
INLINE bool may_hold_tracked(uintptr_t address, size_t size)
{
    const struct span *span = span_at(address);
    if (size > MOST_BYTES_IN_LINE ||
        (span != NULL && (span->kind != SPAN_SLAB || address + size - span->base > span->bytes)))
        return true;
    for (size_t at = 0; at + WORD <= size; at += WORD)
        if (span != NULL ? history_may_cover(load_word(address + at))
                         : is_static_holder(address + at))
            return true;
    return false;
}

/* For bytes that the program has just written. */
INLINE bool may_point_to_tracked(uintptr_t address, size_t size)
{
    if (size > MOST_BYTES_IN_LINE)
        return true;
    for (size_t at = 0; at + WORD <= size; at += WORD)
        if (history_may_cover(load_word(address + at)))
            return true;
    return false;
}

INLINE void hand_on(enum tracked_change change, uintptr_t first, uintptr_t second,
                    const struct holder_site *site, struct caller caller)
{
    struct tracked_call call = {change, site, caller};
    preserving_call(first, second, (uintptr_t)&call, 0, tracked_note);
}

PRESERVES_REGISTERS void __heapguard_assign(uintptr_t before, uintptr_t after,
                                            const struct holder_site *site)
{
    if (!is_paid_for() || history_may_cover(before) || history_may_cover(after))
        hand_on(TRACKED_ASSIGN, before, after, site, CALLER());
}

PRESERVES_REGISTERS void __heapguard_replace(uintptr_t address, uintptr_t value,
                                             const struct holder_site *site)
{
    if (!is_paid_for() || history_may_cover(value) || may_hold_tracked(address, WORD))
        hand_on(TRACKED_REPLACE, address, value, site, CALLER());
}

PRESERVES_REGISTERS void __heapguard_vacate(uintptr_t address, size_t size,
                                            const struct holder_site *site)
{
    if (!is_paid_for() || may_hold_tracked(address, size))
        hand_on(TRACKED_VACATE, address, size, site, CALLER());
}

PRESERVES_REGISTERS void __heapguard_occupy(uintptr_t address, size_t size)
{
    if (!is_paid_for() || may_point_to_tracked(address, size))
        hand_on(TRACKED_OCCUPY, address, size, NULL, CALLER());
}

PRESERVES_REGISTERS void __heapguard_return(uintptr_t value)
{
    if (!is_paid_for() || history_may_cover(value))
        hand_on(TRACKED_RETURN, value, 0, NULL, CALLER());
}

PRESERVES_REGISTERS void __heapguard_return_bytes(uintptr_t address, size_t size)
{
    if (!is_paid_for() || may_point_to_tracked(address, size))
        hand_on(TRACKED_RETURN_BYTES, address, size, NULL, CALLER());
}

PRESERVES_REGISTERS void __heapguard_discard(uintptr_t value, const struct holder_site *site)
{
    if (!is_paid_for() || history_may_cover(value))
        hand_on(TRACKED_DISCARD, value, 0, site, CALLER());
}

PRESERVES_REGISTERS void __heapguard_give_to_thread(uintptr_t value)
{
    hand_on(TRACKED_GIVE_TO_THREAD, value, 0, NULL, CALLER());
}

PRESERVES_REGISTERS void __heapguard_escape(uintptr_t value)
{
    if (!is_paid_for() || history_may_cover(value))
        hand_on(TRACKED_ESCAPE, value, 0, NULL, CALLER());
}
