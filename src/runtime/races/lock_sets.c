#include "runtime/races/lock_sets.h"

#include <string.h>

enum { SETS = 512, NO_LOCKS = 0, BEING_WRITTEN = 1 };

/* A name is a hash. Its lowest bits choose the place, where a new set pushes out the old. */
static struct set {
    _Atomic uint32_t name;
    size_t count;
    struct lock_facts locks[LOCKS_TOLD];
} sets[SETS];

uint32_t lock_sets_name(void)
{
    const struct held *held = &own_thread->held;
    if (held_count(held) == 0)
        return NO_LOCKS;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < held_count(held); i++)
        hash = mix(hash ^ held->locks[i].address ^ (uint64_t)held->locks[i].stack << 40,
                   0x9E3779B97F4A7C15);
    uint32_t name = (uint32_t)(hash % (1U << HISTORY_LOCKS_BITS)) | SETS;
    struct set *set = &sets[name % SETS];
    if (set->name != name && atomic_exchange(&set->name, BEING_WRITTEN) != BEING_WRITTEN) {
        struct thread_state state = registry_state(own_thread, ACTIVITY_NONE, 0, NULL);
        set->count = state.held_count;
        memcpy(set->locks, state.held, sizeof set->locks);
        atomic_store_explicit(&set->name, name, memory_order_release);
    }
    return name;
}

void lock_sets_recall(uint32_t name, struct thread_state *state)
{
    const struct set *set = &sets[name % SETS];
    bool was_there = set->name == name;
    size_t count = set->count;
    memcpy(state->held, set->locks, sizeof state->held);
    atomic_thread_fence(memory_order_acquire);
    state->locks_unknown = name != NO_LOCKS && !(was_there && set->name == name);
    state->held_count = name == NO_LOCKS || state->locks_unknown ? 0 : count;
}
