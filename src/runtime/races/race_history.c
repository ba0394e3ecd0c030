#include "runtime/races/race_history.h"

#include "base/pages.h"

enum {
    ENTRIES = 1 << 15,
    ACCESSES_KEPT = 3,
    /* Else a long loop would wipe out all that another thread's has left, just before meeting it.
     */
    EVICTION_ODDS = 4,
    /* Its holder may have lost the processor. */
    MOST_SPINS = 1000,
};

static struct entry {
    _Alignas(CACHE_LINE) _Atomic uintptr_t key; /* the word, plus 1 in the heap */
    atomic_bool is_locked;
    uint8_t turn;
    struct past_access accesses[ACCESSES_KEPT];
} * entries;
_Static_assert(sizeof(struct entry) == CACHE_LINE, "a check touches one line");

bool race_history_start(void)
{
    entries = pages_map(ENTRIES * sizeof *entries);
    return entries != NULL;
}

static uintptr_t key_of(const struct word_access *now)
{
    return now->word + now->in_heap;
}

/* Neighbours stay neighbours, so a small program touches few pages. */
static struct entry *entry_of(const struct word_access *now)
{
    size_t index = now->word / HISTORY_WORD;
    return &entries[(index + index / ENTRIES * 0x9E3779B1U) % ENTRIES];
}

static bool covers(const struct past_access *wide, const struct past_access *narrow)
{
    return (narrow->bytes & ~wide->bytes) == 0 && wide->writes >= narrow->writes;
}

/* It takes no lock, as a wrong answer only skips an access or repeats one. */
bool race_history_has(const struct word_access *now)
{
    const struct entry *entry = entry_of(now);
    if (atomic_load_explicit(&entry->key, memory_order_relaxed) != key_of(now))
        return now->is_last;
    for (const struct past_access *past = entry->accesses;
         past < entry->accesses + ACCESSES_KEPT && !now->is_last && !now->is_new; past++)
        if (past->time == now->access.time && past->thread == now->access.thread &&
            past->stamp == now->access.stamp && covers(past, &now->access))
            return true;
    return false;
}

static bool is_ordered(const struct past_access *past)
{
    uint32_t slot = clocks_slot_of(past->thread);
    return slot == own_clocks->slot ||
           clock_time(&own_clocks->of[ORDER_OF_ACCESSES], slot) >= past->time;
}

/* An empty place, or else a read's: a write conflicts with more. */
static struct past_access *place_in(struct entry *entry)
{
    struct past_access *place = NULL;
    entry->turn++;
    for (size_t i = 0; i < ACCESSES_KEPT; i++) {
        struct past_access *past = &entry->accesses[(entry->turn + i) % ACCESSES_KEPT];
        if (past->time == 0)
            return past;
        if (place == NULL || place->writes > past->writes)
            place = past;
    }
    return place;
}

static bool compare(struct entry *entry, const struct word_access *now,
                    struct past_access *conflict)
{
    struct past_access access = now->access;
    bool conflicts = false;
    for (struct past_access *past = entry->accesses; past < entry->accesses + ACCESSES_KEPT;
         past++) {
        if (past->time == 0 || (now->in_heap && past->stamp != access.stamp)) {
            past->time = 0;
        } else if (is_ordered(past)) {
            past->time = covers(&access, past) ? 0 : past->time;
        } else if ((past->bytes & access.bytes) != 0 && (past->writes || access.writes)) {
            /* Two lines tell more than one line twice. */
            if (!conflicts || conflict->stack == access.stack)
                *conflict = *past;
            conflicts = true;
            past->time = 0;
        }
    }
    if (!now->is_last)
        *place_in(entry) = access;
    return conflicts;
}

static bool take_over(struct entry *entry, const struct word_access *now)
{
    static THREAD_LOCAL uint32_t draws;
    draws = draws * 1664525U + 1013904223U;
    if (entry->key != 0 && !now->is_new && draws > UINT32_MAX / EVICTION_ODDS)
        return false;
    atomic_store_explicit(&entry->key, key_of(now), memory_order_relaxed);
    for (size_t i = 0; i < ACCESSES_KEPT; i++)
        entry->accesses[i].time = 0;
    return true;
}

bool race_history_add(const struct word_access *now, struct past_access *conflict)
{
    struct entry *entry = entry_of(now);
    for (size_t spins = 0; atomic_exchange_explicit(&entry->is_locked, true, memory_order_acquire);)
        if (++spins == MOST_SPINS)
            return false;
    bool conflicts =
        (entry->key == key_of(now) || take_over(entry, now)) && compare(entry, now, conflict);
    atomic_store_explicit(&entry->is_locked, false, memory_order_release);
    return conflicts;
}
