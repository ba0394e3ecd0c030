#include "runtime/trace/unwind_cache.h"

#include "base/pages.h"
#include "runtime/trace/trimming.h"

/* A thread's first captures go without, so that small programs never pay for the pages. */
enum { CAPTURES_BEFORE_CACHE = 500 };
static THREAD_LOCAL uint32_t captures;

THREAD_LOCAL struct unwind_cache *own_unwind_cache;

static void finish_footprint(struct cache_entry *entry)
{
    struct footprint *footprint = &entry->footprint;
    if (footprint->count % 2 != 0)
        footprint->offsets[footprint->count++] = footprint->offsets[0];
    uint64_t hash = footprint->uses_fp;
    for (size_t i = 0; i < footprint->count; i++)
        hash = (hash + footprint->offsets[i] + 1) * ENTRY_SCRAMBLER;
    entry->seed = (int32_t)(hash >> 32);
}

/* The entry of a set that equals `fresh`, which may have to take another's place. */
static struct cache_entry *insert(struct unwind_cache *cache, struct cache_entry *ways,
                                  const struct cache_entry *fresh)
{
    for (struct cache_entry *entry = ways; entry < ways + ENTRY_WAYS; entry++) {
        if (entry->key == 0)
            *entry = *fresh;
        if (entry->key == fresh->key && entry->seed == fresh->seed)
            return entry;
    }
    struct cache_entry *victim = &ways[cache->victim++ % ENTRY_WAYS];
    *victim = *fresh;
    return victim;
}

static uint16_t guess_of(const struct unwind_cache *cache, const struct cache_entry *entry)
{
    return (uint16_t)((const char *)entry - (const char *)cache);
}

static READS_STACK stack_id unwind_and_remember(struct unwind_cache *cache,
                                                struct cache_entry *ways, uint16_t *guess,
                                                struct caller caller)
{
    struct cache_entry fresh = {.key = cache->last_key};
    stack_id id = unwind_stack(&caller, &fresh.footprint);
    if (fresh.footprint.count > 0 && id != STACK_NONE) {
        finish_footprint(&fresh);
        *guess = guess_of(cache, insert(cache, ways, &fresh));
        uint64_t hash = entry_hash(&fresh, caller);
        *cache_place(cache, hash, 1) = *cache_place(cache, hash, 0);
        *cache_place(cache, hash, 0) = rotate_left(hash, STACK_ID_BITS) ^ id;
    }
    return id;
}

static READS_STACK stack_id search(struct unwind_cache *cache, struct caller caller)
{
    uint64_t key = entry_key(caller);
    uint16_t *guess = cache_guess(cache, key);
    cache->last_key = key;
    struct cache_entry *ways = &cache->entries[(key >> (64 - ENTRY_SET_BITS)) * ENTRY_WAYS];
    for (const struct cache_entry *entry = ways; entry < ways + ENTRY_WAYS; entry++) {
        if (entry->key != key)
            continue;
        uint64_t hash = entry_hash(entry, caller);
        uint64_t id = min_size(cache_recall(cache, hash, 0), cache_recall(cache, hash, 1));
        if (id < 1 << STACK_ID_BITS) {
            *guess = guess_of(cache, entry);
            return (stack_id)id;
        }
    }
    return unwind_and_remember(cache, ways, guess, caller);
}

stack_id unwind_cache_search(uintptr_t pc, uintptr_t sp, uintptr_t fp)
{
    struct caller caller = {pc, sp, fp};
    struct unwind_cache *cache = own_unwind_cache;
    if (UNLIKELY(cache == NULL)) {
        if (captures <= CAPTURES_BEFORE_CACHE && captures++ == CAPTURES_BEFORE_CACHE)
            own_unwind_cache = pages_map(sizeof *own_unwind_cache);
        return unwind_stack(&caller, &(struct footprint){0});
    }
    stack_id id = search(cache, caller);
    if (cache->until_sample > SAMPLE_PERIOD) {
        cache->until_sample = SAMPLE_PERIOD - 1;
        trimming_sample(id);
    }
    return id;
}

READS_STACK stack_id trace_capture(const struct caller *caller)
{
    return unwind_cache_capture(*caller);
}

void trace_end_thread(void)
{
    if (own_unwind_cache != NULL)
        pages_unmap(own_unwind_cache, sizeof *own_unwind_cache);
    own_unwind_cache = NULL;
    captures = UINT32_MAX;
}
