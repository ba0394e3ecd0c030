/* How many bytes from an address on are in one live block. Takes no lock. */
#pragma once

#include "runtime/heap/slot.h"

/* For an address outside the heap. */
#define ROOM_UNLIMITED SIZE_MAX

/* Gives 0 where that takes a closer look. The header is beside the bytes that the caller wants,
 * where the record would be one more wait. */
INLINE size_t heap_plain_room(uintptr_t address)
{
    struct block block = block_at(address);
    if (block.span == NULL)
        return ROOM_UNLIMITED;
    if (UNLIKELY(block.span->kind != SPAN_SLAB)) {
        const struct layout *layout = block_layout(block);
        bool inside = block_state(block) == STATE_LIVE && address - layout->data < layout->size;
        return inside ? layout->data + layout->size - address : 0;
    }
    uintptr_t data = slot_data(block);
    __builtin_prefetch((const void *)address);
    size_t size = header_live_size(data - BLOCK_PREFIX, secret_key(data));
    return address - data < size ? data + size - address : 0;
}

/* By the record, for an address in the heap. */
size_t heap_recorded_room(uintptr_t address);

INLINE size_t heap_room(uintptr_t address)
{
    size_t room = heap_plain_room(address);
    return LIKELY(room > 0) ? room : heap_recorded_room(address);
}
