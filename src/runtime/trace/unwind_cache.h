/* Remembers whole unwinds, for each thread.
 *
 * An unwind depends only on its caller's registers and on the stack words that it reads. Its
 * footprint says where those were, and a hash of them leads to the stored stack. That takes a
 * handful of independent loads, where each step of an unwind has to wait for the one before. Stacks
 * through frames of the same sizes share a footprint; a wrong footprint gives a hash that leads
 * nowhere. */
#pragma once

#include "runtime/trace/rules.h"
#include "runtime/trace/unwind.h"

enum { ENTRY_SET_BITS = 8, ENTRY_WAYS = 4, ENTRY_GUESS_BITS = 11, ENTRY_STACK_BITS = 12 };

#define ENTRY_SCRAMBLER 0x9E3779B97F4A7C15

struct cache_entry {
    _Alignas(CACHE_LINE) uint64_t key; /* of the caller's pc and sp */
    int32_t seed;                      /* a hash of the footprint */
    struct footprint footprint;        /* padded to an even count */
};

struct unwind_cache {
    struct cache_entry entries[ENTRY_WAYS << ENTRY_SET_BITS];
    /* Hashes, each xored with its stack's id. Two neighbours make a set. */
    uint64_t stacks[1 << ENTRY_STACK_BITS];
    /* By a call's key and the one before it: the offset of the entry that served last time. */
    uint16_t guesses[1 << ENTRY_GUESS_BITS];
    uint64_t last_key;
    uint32_t victim, until_sample;
};
_Static_assert(offsetof(struct unwind_cache, stacks) <= UINT16_MAX + 1,
               "a guess reaches every entry");

extern HIDDEN THREAD_LOCAL struct unwind_cache *own_unwind_cache;

/* When the rules change, so does every key, and what was remembered is out of reach. */
INLINE uint64_t entry_key(struct caller caller)
{
    uint64_t generation = atomic_load_explicit(&rules_generation, memory_order_relaxed);
    return ((caller.pc + generation) * ENTRY_SCRAMBLER + caller.sp) * ENTRY_SCRAMBLER;
}

/* Only for an entry with the caller's key: its footprint then lies within the stack. */
INLINE READS_STACK uint64_t entry_hash(const struct cache_entry *entry, struct caller caller)
{
    const uintptr_t *stack = (const uintptr_t *)caller.sp;
    const struct footprint *footprint = &entry->footprint;
    uint64_t hash = entry->key + (uint64_t)entry->seed;
    if (footprint->uses_fp)
        hash = (hash + caller.fp) * ENTRY_SCRAMBLER;
#pragma GCC unroll 12
    for (size_t i = 0; i < FOOTPRINT_WORDS; i += 2) {
        hash = (hash + stack[footprint->offsets[i]]) * ENTRY_SCRAMBLER;
        hash = (hash + stack[footprint->offsets[i + 1]]) * ENTRY_SCRAMBLER;
        if (footprint->count == i + 2)
            break;
    }
    return hash;
}

/* The hash's highest bits choose its place, and its lowest are compared. */
INLINE uint64_t *cache_place(struct unwind_cache *cache, uint64_t hash, size_t way)
{
    return &cache->stacks[hash >> (64 - ENTRY_STACK_BITS) ^ way];
}

/* A stack's id if the hash is known; else a number that is too large for one. */
INLINE uint64_t cache_recall(struct unwind_cache *cache, uint64_t hash, size_t way)
{
    return *cache_place(cache, hash, way) ^ rotate_left(hash, STACK_ID_BITS);
}

INLINE uint16_t *cache_guess(struct unwind_cache *cache, uint64_t key)
{
    return &cache->guesses[(key + 2 * cache->last_key) >> (64 - ENTRY_GUESS_BITS)];
}

/* For when the guess was wrong, a sample is due, or the thread has no cache. */
stack_id unwind_cache_search(uintptr_t pc, uintptr_t sp, uintptr_t fp);

/* trace_capture, inline. */
INLINE READS_STACK stack_id unwind_cache_capture(struct caller caller)
{
    struct unwind_cache *cache = own_unwind_cache;
    if (LIKELY(cache != NULL) && LIKELY(cache->until_sample-- != 0)) {
        uint64_t key = entry_key(caller);
        const struct cache_entry *entry =
            (const void *)((const char *)cache + *cache_guess(cache, key));
        uint64_t id = LIKELY(entry->key == key) ? cache_recall(cache, entry_hash(entry, caller), 0)
                                                : UINT64_MAX;
        if (LIKELY(id < 1 << STACK_ID_BITS)) {
            cache->last_key = key;
            return (stack_id)id;
        }
    }
    return unwind_cache_search(caller.pc, caller.sp, caller.fp);
}
