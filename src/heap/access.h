/* Judges the program's accesses to the heap, to the byte. Takes no lock until it has something to
 * report, so it may run in a signal handler. Memory outside the heap is never judged. */
#pragma once

#include "heap/block.h"

#define ROOM_UNLIMITED SIZE_MAX

/* How many bytes from `address` on are in one live block. */
INLINE size_t access_room(uintptr_t address)
{
    struct block block = block_at(address);
    if (block.span == NULL)
        return ROOM_UNLIMITED;
    /* The caller is about to go there, and would otherwise wait for the record first. */
    __builtin_prefetch((const void *)address);
    struct range bytes = block_bytes(block);
    return block_state(block) == STATE_LIVE && range_holds(bytes, address) ? bytes.end - address
                                                                           : 0;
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
