#include "runtime/threads/lock_order.h"

#include "base/options.h"
#include "base/pages.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

#include <string.h>

enum {
    /* A nesting is kept in the set of the lock that it took, where a new one pushes out the oldest.
     */
    SETS = 256,
    WAYS = 8,
    LONGEST_CIRCLE = 32,
    MOST_STEPS = 256,
    /* After so many nestings, a thread notes only one in so many. */
    ALWAYS_NOTED = 4096,
    LATER_INTERVAL = 64,
    RECENT_KEPT = 8,
};

struct nesting {
    uint64_t key; /* of the thread and the locks; 0: there is none */
    uint32_t thread, time;
    struct lock_facts taken;
    size_t held_count;
    struct lock_facts held[LOCKS_TOLD];
    struct clock clock;
};

static struct table {
    uint8_t turns[SETS];
    struct nesting sets[SETS][WAYS];
    /* The circle so far: each waits for a lock that the one before it holds. */
    const struct nesting *path[LONGEST_CIRCLE];
    size_t steps;
    struct thread_state states[LONGEST_CIRCLE];
} * table;
static struct lock table_lock;

static bool are_same(const struct lock_facts *one, const struct lock_facts *other)
{
    return one->address == other->address && one->serial == other->serial;
}

static bool keeps_out(const struct nesting *holder, const struct lock_facts *wanted)
{
    for (size_t i = 0; i < holder->held_count; i++)
        if (are_same(&holder->held[i], wanted) && !(holder->held[i].shared && wanted->shared))
            return true;
    return false;
}

static bool happened_before(const struct nesting *one, const struct nesting *other)
{
    return clock_time(&other->clock, clocks_slot_of(one->thread)) >= one->time;
}

static bool can_coincide(const struct nesting *one, const struct nesting *other)
{
    for (size_t i = 0; i < one->held_count; i++)
        if (keeps_out(other, &one->held[i]))
            return false;
    return one->thread != other->thread && !happened_before(one, other) &&
           !happened_before(other, one);
}

static bool extends_path(const struct nesting *next, size_t length)
{
    if (next->key == 0 || !keeps_out(table->path[length - 1], &next->taken))
        return false;
    for (size_t i = 0; i < length; i++)
        if (!can_coincide(table->path[i], next))
            return false;
    return true;
}

static size_t set_of(const struct lock_facts *lock)
{
    return mix(lock->address, 0x9E3779B97F4A7C15) % SETS;
}

/* The length of the circle that the path can be made into, or 0. */
// NOLINTNEXTLINE(misc-no-recursion): LONGEST_CIRCLE bounds it
static size_t close_path(size_t length)
{
    const struct nesting *last = table->path[length - 1];
    if (length > 1 && keeps_out(last, &table->path[0]->taken))
        return length;
    if (length == LONGEST_CIRCLE || table->steps++ >= MOST_STEPS)
        return 0;
    for (size_t i = 0; i < last->held_count * WAYS; i++) {
        table->path[length] = &table->sets[set_of(&last->held[i / WAYS])][i % WAYS];
        size_t closed = extends_path(table->path[length], length) ? close_path(length + 1) : 0;
        if (closed > 0)
            return closed;
    }
    return 0;
}

static struct nesting *place_for(const struct lock_facts *taken, uint64_t key)
{
    struct nesting *set = table->sets[set_of(taken)];
    for (size_t way = 0; way < WAYS; way++)
        if (set[way].key == key)
            return &set[way];
    return &set[table->turns[set_of(taken)]++ % WAYS];
}

/* A circle is the same one from wherever it is closed, and whichever locks go round it. */
static bool was_told(size_t length)
{
    static uint64_t told[64];
    uint64_t key = 0;
    for (size_t i = 0; i < length; i++)
        key |= (uint64_t)1 << mix(table->path[i]->taken.stack, 0x9E3779B97F4A7C15) % 64;
    uint64_t *place = &told[mix(key, 0x9E3779B97F4A7C15) % COUNT_OF(told)];
    bool is_old = *place == key;
    *place = key;
    return is_old;
}

/* In the finding, each waits for the next. */
static void report(size_t length)
{
    for (size_t i = 0; i < length; i++) {
        const struct nesting *nesting = table->path[(length - i) % length];
        struct thread_state *state = &table->states[i];
        *state = (struct thread_state){registry_origin(nesting->thread), ACTIVITY_LOCKS,
                                       nesting->taken.stack, nesting->taken.address,
                                       .held_count = nesting->held_count};
        memcpy(state->held, nesting->held, sizeof state->held);
    }
    report_finding(&(struct finding){KIND_LOCK_ORDER, .warning = options.threads == THREADS_WARN,
                                     .threads = {.each = table->states, length, length}});
}

static void add(const struct lock_facts *taken, uint64_t key, uint32_t time)
{
    const struct held *held = &own_thread->held;
    struct nesting *nesting = place_for(taken, key);
    *nesting = (struct nesting){key, own_thread->origin.number, time, *taken,
                                .held_count = held_count(held)};
    memcpy(nesting->held, held->locks, sizeof nesting->held);
    memcpy(&nesting->clock, &own_clocks->of[ORDER_OF_NESTINGS], sizeof nesting->clock);
    table->path[0] = nesting;
    table->steps = 0;
    size_t length = close_path(1);
    if (length > 0 && !was_told(length))
        report(length);
}

/* The system's libraries may keep their threads apart by means that are not seen. */
static bool is_programs_own(stack_id id)
{
    struct stack stack = trace_stack(id);
    struct module module;
    return stack.count > 0 && module_find(stack.pcs[0], id, &module) &&
           !module_is_system(module.path);
}

static uint64_t key_of(const struct lock_facts *taken)
{
    const struct held *held = &own_thread->held;
    uint64_t key = mix(own_thread->origin.number + 1, 0x9E3779B97F4A7C15);
    for (uint32_t i = 0; i <= held_count(held); i++) {
        const struct lock_facts *lock = i < held_count(held) ? &held->locks[i] : taken;
        key = mix(key ^ lock->address ^ (uint64_t)lock->serial << 32 ^ lock->shared,
                  0x9E3779B97F4A7C15);
    }
    return key | 1;
}

void lock_order_note(struct lock_facts taken)
{
    static THREAD_LOCAL uint64_t recent[RECENT_KEPT];
    static THREAD_LOCAL size_t noted;
    struct held *held = &own_thread->held;
    held_tidy(held);
    if (__libc_single_threaded || taken.serial == 0 || held_count(held) - 1 >= LOCKS_TOLD ||
        held->unlisted > 0 || held_find(held, (const void *)taken.address) != NULL ||
        (noted++ > ALWAYS_NOTED && noted % LATER_INTERVAL != 0))
        return;
    /* A thread that finds a condition true does not wait, but comes after the one that made it so.
     */
    clocks_acquire_in(ORDER_OF_NESTINGS, KEY_SIGNALLED);
    uint32_t time = clocks_now(ORDER_OF_NESTINGS);
    uint64_t key = key_of(&taken);
    uint64_t *last = &recent[key / 2 % RECENT_KEPT];
    if (*last == key + time)
        return;
    *last = key + time;
    thread_enter();
    if (is_programs_own(taken.stack)) {
        lock_acquire(&table_lock);
        table = table != NULL ? table : pages_map(sizeof *table);
        if (table != NULL)
            add(&taken, key, time);
        lock_release(&table_lock);
    }
    thread_leave(false);
}

void lock_order_after_fork(void)
{
    if (table == NULL && !table_lock.held)
        return;
    table = NULL;
    lock_release(&table_lock);
}
