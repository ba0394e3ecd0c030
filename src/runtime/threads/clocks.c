#include "runtime/threads/clocks.h"

#include "base/pages.h"
#include "runtime/shadow/shadow.h"

enum { OBJECT_CLOCKS = 4096, SLOTS_PER_LINE = CACHE_LINE / sizeof(uint32_t) };

/* The first slots of all objects lie together, so a program with few threads touches few pages. */
typedef _Atomic uint32_t object_lines[OBJECT_CLOCKS + SPECIAL_KEYS][SLOTS_PER_LINE];
static struct object_clocks {
    object_lines of[ORDERS][CLOCK_SLOTS / SLOTS_PER_LINE];
    struct {
        _Alignas(CACHE_LINE) _Atomic uint32_t of[ORDERS];
    } latest[CLOCK_SLOTS];
} * objects;

/* 0 until there is a second thread. */
static _Atomic uint32_t slots_in_use;

THREAD_LOCAL struct clocks *own_clocks;
atomic_bool clocks_order_accesses;

INLINE uint32_t width(void)
{
    return atomic_load_explicit(&slots_in_use, memory_order_relaxed);
}

/* It writes only news, so an object that brings none stays in every processor's cache. */
INLINE void advance(_Atomic uint32_t *time, uint32_t to)
{
    uint32_t old = atomic_load_explicit(time, memory_order_relaxed);
    while (UNLIKELY(old < to) && !atomic_compare_exchange_weak(time, &old, to))
        continue;
}

static void merge(struct clock *into, const struct clock *from)
{
    for (uint32_t slot = 0, end = width(); slot < end; slot++)
        advance(&into->times[slot], clock_time(from, slot));
}

/* Neighbours never share a clock. */
INLINE size_t index_of(uintptr_t key)
{
    size_t cell = key / sizeof(int);
    return key < SPECIAL_KEYS ? OBJECT_CLOCKS + key
                              : (cell + cell / OBJECT_CLOCKS * 0x9E3779B1U) % OBJECT_CLOCKS;
}

INLINE _Atomic uint32_t *object_time(object_lines *lines, size_t index, uint32_t slot)
{
    return &lines[slot / SLOTS_PER_LINE][index][slot % SLOTS_PER_LINE];
}

INLINE void store_in_object(enum order order, uintptr_t key, const struct clock *from)
{
    object_lines *lines = objects->of[order];
    for (uint32_t slot = 0, end = width(); slot < end; slot++)
        advance(object_time(lines, index_of(key), slot), clock_time(from, slot));
}

INLINE void load_from_object(enum order order, uintptr_t key, struct clock *into)
{
    object_lines *lines = objects->of[order];
    for (uint32_t slot = 0, end = width(); slot < end; slot++)
        advance(&into->times[slot], atomic_load_explicit(object_time(lines, index_of(key), slot),
                                                         memory_order_relaxed));
}

/* A thread that is not followed could pass an order on. */
INLINE bool is_kept(enum order order)
{
    if (width() == 0 || (order == ORDER_OF_ACCESSES &&
                         !atomic_load_explicit(&clocks_order_accesses, memory_order_relaxed)))
        return false;
    if (UNLIKELY(own_clocks == NULL))
        clocks_order_accesses = false;
    return own_clocks != NULL;
}

INLINE const struct clock *publish(struct clocks *clocks, enum order order)
{
    atomic_store_explicit(&clocks->is_unpublished[order], false, memory_order_relaxed);
    return &clocks->of[order];
}

void clocks_inherit(struct clocks *child, uint32_t number)
{
    child->slot = clocks_slot_of(number);
    if (number == 1) {
        objects = pages_map(sizeof *objects);
        clocks_order_accesses = objects != NULL && shadow_active();
    }
    if (objects != NULL)
        advance(&slots_in_use, child->slot + 1);
    if (own_clocks == NULL)
        clocks_order_accesses = false;
    clocks_pass(own_clocks, child);
}

void clocks_pass(struct clocks *from, struct clocks *to)
{
    for (enum order order = 0; order < ORDERS && from != NULL && to != NULL; order++)
        merge(&to->of[order], publish(from, order));
}

void clocks_release_in(enum order order, uintptr_t key)
{
    if (is_kept(order))
        store_in_object(order, key, publish(own_clocks, order));
}

void clocks_acquire_in(enum order order, uintptr_t key)
{
    if (is_kept(order))
        load_from_object(order, key, &own_clocks->of[order]);
}

void clocks_release(uintptr_t key)
{
    clocks_release_in(ORDER_OF_ACCESSES, key);
    clocks_release_in(ORDER_OF_NESTINGS, key);
}

void clocks_acquire(uintptr_t key)
{
    clocks_acquire_in(ORDER_OF_ACCESSES, key);
    clocks_acquire_in(ORDER_OF_NESTINGS, key);
}

void clocks_release_relaxed(uintptr_t key)
{
    if (is_kept(ORDER_OF_ACCESSES))
        store_in_object(ORDER_OF_ACCESSES, key, &own_clocks->fenced);
    clocks_release_in(ORDER_OF_NESTINGS, key);
}

void clocks_acquire_relaxed(uintptr_t key)
{
    if (is_kept(ORDER_OF_ACCESSES))
        load_from_object(ORDER_OF_ACCESSES, key, &own_clocks->pending);
    clocks_acquire_in(ORDER_OF_NESTINGS, key);
}

void clocks_fence(void)
{
    if (!is_kept(ORDER_OF_ACCESSES))
        return;
    merge(&own_clocks->of[ORDER_OF_ACCESSES], &own_clocks->pending);
    merge(&own_clocks->fenced, publish(own_clocks, ORDER_OF_ACCESSES));
}

/* Time moves on only when it is asked for, so a thread whose accesses are skipped has no news. A
 * slot whose times are used up stays at the last, where all seems ordered. */
uint32_t clocks_now(enum order order)
{
    struct clocks *own = own_clocks;
    if (objects == NULL)
        return 1;
    if (!atomic_load_explicit(&own->is_unpublished[order], memory_order_relaxed)) {
        _Atomic uint32_t *latest = &objects->latest[own->slot].of[order];
        atomic_store_explicit(&own->is_unpublished[order], true, memory_order_relaxed);
        advance(&own->of[order].times[own->slot], *latest < INT32_MAX ? ++*latest : INT32_MAX);
    }
    return clock_time(&own->of[order], own->slot);
}
