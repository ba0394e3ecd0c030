/* Judges the program's accesses to the heap, to the byte. Takes no lock until it has something to
 * report, so it may run in a signal handler. Memory outside the heap is never judged. */
#pragma once

#include "runtime/heap/slot.h"

#define ROOM_UNLIMITED SIZE_MAX

/* How many bytes from `address` on are in one live block; or 0, if that takes a closer look. The
 * header is beside the bytes that the caller wants, where the record would be one more wait. */
INLINE size_t access_plain_room(uintptr_t address)
{
    struct block block = block_at(address);
    if (block.span == NULL)
        return ROOM_UNLIMITED;
    if (UNLIKELY(block.span->kind != SPAN_SLAB)) {
        const struct place *place = block_place(block);
        bool inside = block_state(block) == STATE_LIVE && address - place->data < place->size;
        return inside ? place->data + place->size - address : 0;
    }
    uintptr_t data = slot_data(block);
    __builtin_prefetch((const void *)address);
    size_t size = header_live_size(data - BLOCK_PREFIX, secret_key(data));
    return address - data < size ? data + size - address : 0;
}

/* The same by the record, for an address in the heap. */
size_t access_recorded_room(uintptr_t address);

INLINE size_t access_room(uintptr_t address)
{
    size_t room = access_plain_room(address);
    return LIKELY(room > 0) ? room : access_recorded_room(address);
}

/* Completes a finding whose `access` leaves its block: the kind, and the block. */
void access_explain(struct finding *finding);

/* Reports such a finding. If the program goes on, the access is made harmless where it can be. */
void access_refuse(struct finding *finding);

/* For a string that starts at `start` and runs out of its block. */
void access_refuse_string(uintptr_t start, const char *call);

/* For 8 bytes of a string, in a live block: reports them if they were never written. */
void access_check_string(uintptr_t start, const char *call);

/* Notes a write that is within its block. Only for when shadow_in_use. */
void access_note_write(uintptr_t address, size_t size);

/* For rebuilt code, where shadow_allows has said no. */
void access_check_load(uintptr_t address, size_t size);
void access_check_store(uintptr_t address, size_t size);
