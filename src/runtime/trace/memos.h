/* Remembers whole climbs, for each thread.
 *
 * A climb depends only on its caller's registers and on the stack words that it reads. Its trail
 * says where those were, and a hash of them leads to the stored stack. That takes a handful of
 * independent loads, where each step of a climb has to wait for the one before. Stacks through
 * frames of the same sizes share a trail; a wrong trail gives a hash that leads nowhere. */
#pragma once

#include "runtime/trace/climb.h"
#include "runtime/trace/rules.h"

enum { MEMO_SET_BITS = 8, MEMO_WAYS = 4, MEMO_GUESS_BITS = 11, MEMO_STACK_BITS = 12 };

#define MEMO_SCRAMBLER 0x9E3779B97F4A7C15

struct memo {
    _Alignas(CACHE_LINE) uint64_t key; /* of the caller's pc and sp */
    int32_t seed;                      /* a hash of the trail */
    struct trail trail;                /* padded to an even count */
};

struct memos {
    struct memo memos[MEMO_WAYS << MEMO_SET_BITS];
    /* Hashes, each xored with its stack's id. Two neighbours make a set. */
    uint64_t stacks[1 << MEMO_STACK_BITS];
    /* By a call's key and the one before it: where in `memos` the one lies that served last time.
     */
    uint16_t guesses[1 << MEMO_GUESS_BITS];
    uint64_t last_key;
    uint32_t victim;
};
_Static_assert(offsetof(struct memos, stacks) <= UINT16_MAX + 1, "a guess reaches every memo");

extern HIDDEN THREAD_LOCAL struct memos *own_memos;

/* When the rules change, so does every key, and what was remembered is out of reach. */
INLINE uint64_t memo_key(struct caller caller)
{
    uint64_t generation = atomic_load_explicit(&rules_generation, memory_order_relaxed);
    return ((caller.pc + generation) * MEMO_SCRAMBLER + caller.sp) * MEMO_SCRAMBLER;
}

/* Only for a memo with the caller's key: its trail then lies within the stack. */
INLINE READS_STACK uint64_t memo_hash(const struct memo *memo, struct caller caller)
{
    const uintptr_t *stack = (const uintptr_t *)caller.sp;
    const struct trail *trail = &memo->trail;
    uint64_t hash = memo->key + (uint64_t)memo->seed;
    if (trail->uses_fp)
        hash = (hash + caller.fp) * MEMO_SCRAMBLER;
#pragma GCC unroll 12
    for (size_t i = 0; i < TRAIL_WORDS; i += 2) {
        hash = (hash + stack[trail->offsets[i]]) * MEMO_SCRAMBLER;
        hash = (hash + stack[trail->offsets[i + 1]]) * MEMO_SCRAMBLER;
        if (trail->count == i + 2)
            break;
    }
    return hash;
}

/* The hash's highest bits choose its place, and its lowest are compared. */
INLINE uint64_t *memos_place(struct memos *memos, uint64_t hash, size_t way)
{
    return &memos->stacks[hash >> (64 - MEMO_STACK_BITS) ^ way];
}

/* A stack's id if the hash is known; else a number that is too large for one. */
INLINE uint64_t memos_recall(struct memos *memos, uint64_t hash, size_t way)
{
    return *memos_place(memos, hash, way) ^ rotate_left(hash, STACK_ID_BITS);
}

INLINE uint16_t *memos_guess(struct memos *memos, uint64_t key)
{
    return &memos->guesses[(key + 2 * memos->last_key) >> (64 - MEMO_GUESS_BITS)];
}

/* For when the guess was wrong, or the thread has no memos. */
stack_id memos_search(uintptr_t pc, uintptr_t sp, uintptr_t fp);

/* trace_capture, inline. */
INLINE READS_STACK stack_id memos_capture(struct caller caller)
{
    struct memos *memos = own_memos;
    if (LIKELY(memos != NULL)) {
        uint64_t key = memo_key(caller);
        const struct memo *memo = (const void *)((const char *)memos + *memos_guess(memos, key));
        uint64_t id =
            LIKELY(memo->key == key) ? memos_recall(memos, memo_hash(memo, caller), 0) : UINT64_MAX;
        if (LIKELY(id < 1 << STACK_ID_BITS)) {
            memos->last_key = key;
            return (stack_id)id;
        }
    }
    return memos_search(caller.pc, caller.sp, caller.fp);
}
