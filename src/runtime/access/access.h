/* Judges the program's accesses, to the byte: in the heap always, and with rebuilt code also in
 * the lab's blocks and in variables. Takes no lock until it has a doubt, and none while
 * this_thread.busy, so it may run in a signal handler. Any address may be given. */
#pragma once

#include "runtime/access/unset.h"
#include "runtime/access/uses.h"
#include "runtime/heap/room.h"
#include "runtime/shadow/bits.h"

/* How many of the next `most` bytes may be touched. It looks at a mark for each word of them, up to
 * a GiB, so bound `most`. A stale mark can make it too small: only a refusal is final. */
INLINE size_t access_reach(uintptr_t address, size_t most)
{
    most = min_size(most, heap_room(address));
    if (!shadow_active())
        return most;
    struct range looked_at = {address, address + min_size(most, GIB)};
    uintptr_t end = marks_first_forbidden(looked_at);
    return end != looked_at.end ? end - address : most;
}

/* With rebuilt code: how many of the next few bytes need no refusal, note or warning, by one look
 * at their marks. They may be a fence. */
INLINE size_t access_plain_room(uintptr_t address)
{
    enum { FEW = SHADOW_WORD * sizeof(uint64_t) };
    if (shadow_readable_end(address, address + FEW) != address + FEW)
        return 0;
    uint64_t marks = load_word((uintptr_t)shadow_of(address)) | (uint64_t)MARK_UNSET << 56;
    size_t plain_words = (size_t)__builtin_ctzll(marks) / 8;
    uint8_t last = (uint8_t)(marks >> 8 * plain_words);
    size_t end = plain_words * SHADOW_WORD + (last < SHADOW_WORD ? last : 0);
    return end - min_size(address % SHADOW_WORD, end);
}

/* These complete a finding with its kind and its block or variable, and report it. They return if
 * the doubt proves wrong, or if the program is to go on; the access is then made harmless where it
 * can be. */

/* For an `access` that goes beyond its reach. */
void access_refuse_range(struct finding *finding);

/* For an `access` that leaves `part`, which is a member or a row. */
void access_refuse_part(struct finding *finding);

/* The same where `part` is a whole variable, which the access may miss by any distance. */
void access_refuse_index(struct finding *finding);

/* For a string that has no end within its reach. */
void access_refuse_string(uintptr_t start, const char *call);

/* For writes within reach. A copy may overlap, and is noted before it is made. */
INLINE void access_note_write(uintptr_t address, size_t size)
{
    if (shadow_active())
        bits_set_range((struct range){address, address + size});
}

INLINE void access_note_copy(uintptr_t to, uintptr_t from, size_t size)
{
    if (shadow_active())
        unset_copy(to, from, size);
}
