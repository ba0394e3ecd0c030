/* Follows unset bytes through registers: a struct that is passed or returned, and a scalar that is
 * loaded well before its use. A struct is known again by its contents, so it does no harm when code
 * that was not rebuilt is at the other end. */
#include "protocol/rebuilt.h"
#include "runtime/access/access.h"
#include "runtime/access/unset.h"
#include "runtime/shadow/marks.h"

#include <limits.h>

/* Enough for the arguments of one call. */
enum { PARCELS = 4 };

static THREAD_LOCAL struct parcel {
    size_t size; /* 0: none */
    uint64_t digest;
    uint8_t unset[REBUILT_LARGEST_PARCEL / CHAR_BIT];
} parcels[PARCELS];
static THREAD_LOCAL size_t parcels_sent;

static uint64_t digest_of(struct range bytes)
{
    static const uint64_t fnv_prime = 0x100000001b3;
    uint64_t digest = 0;
    for (uintptr_t at = bytes.start; at < bytes.end; at++)
        digest = (digest ^ *(const uint8_t *)at) * fnv_prime;
    return digest;
}

void __heapguard_send(uintptr_t address, size_t size)
{
    struct range bytes = {address, address + size};
    if (LIKELY(marks_first_doubt(bytes) == bytes.end) || marks_first_forbidden(bytes) != bytes.end)
        return;
    struct parcel *parcel = &parcels[parcels_sent++ % PARCELS];
    *parcel = (struct parcel){size, .digest = digest_of(bytes)};
    for (size_t i = 0; i < size; i++)
        if (mark_doubts(*shadow_of(address + i)) >> (address + i) % SHADOW_WORD & 1)
            parcel->unset[i / CHAR_BIT] |= (uint8_t)(1U << i % CHAR_BIT);
}

static void unpack(const struct parcel *parcel, struct range bytes)
{
    /* A variable that had an initialiser has yet to say where it ends. */
    uint8_t *last = shadow_of(bytes.end - 1);
    if (last[1] > MARK_END + SHADOW_WORD)
        last[1] = (uint8_t)(MARK_END + mark_room(last));
    for (uint8_t *mark = shadow_of(bytes.start); mark <= last; mark++) {
        unsigned unset = 0;
        for (size_t i = 0, at = shadow_owner(mark) - bytes.start; i < SHADOW_WORD; i++, at++)
            if (at < parcel->size)
                unset |= (parcel->unset[at / CHAR_BIT] >> at % CHAR_BIT & 1U) << i;
        mark_update(mark, bytes_in_word(mark, bytes), unset);
    }
}

void __heapguard_receive(uintptr_t address, size_t size)
{
    struct range bytes = {address, address + size};
    for (struct parcel *parcel = parcels; parcel < parcels + PARCELS; parcel++) {
        if (parcel->size != size || parcel->digest != digest_of(bytes))
            continue;
        if (marks_first_forbidden(bytes) == bytes.end)
            unpack(parcel, bytes);
        parcel->size = 0;
        return;
    }
}

/* A ticket is the address, with the size less one below it. */
uintptr_t __heapguard_peek(uintptr_t address, size_t size)
{
    const uint8_t *mark = shadow_of(address);
    unsigned loaded = bytes_in_word(mark, (struct range){address, address + size});
    bool in_doubt =
        address % SHADOW_WORD + size <= SHADOW_WORD && (loaded & ~mark_doubts(*mark)) == 0;
    return in_doubt ? address * SHADOW_WORD + size - 1 : 0;
}

void __heapguard_late_use(uintptr_t ticket, size_t followed)
{
    uintptr_t address = ticket / SHADOW_WORD;
    size_t size = ticket % SHADOW_WORD + 1;
    if (access_reach(address, size) == size && *shadow_of(address) != MARK_PLAIN)
        unset_judge_load((struct range){address, address + size},
                         followed ? PURPOSE_FOLLOW : PURPOSE_USE,
                         (uintptr_t)__builtin_return_address(0));
}
