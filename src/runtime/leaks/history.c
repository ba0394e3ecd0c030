#include "runtime/leaks/history.h"

#include "base/options.h"

enum {
    CAPACITY = 1 << 14,
    WAYS = 4,
    /* These blocks are tracked, as far as they come off the allocator's fast path. */
    FIRST_OF_PROCESS = 4096,
    FIRST_OF_STACK = 32,
    FIRST_OF_STACK_LATER = 2, /* after the first round */
    STACKS = 1 << 16,
    /* Pointers further into a block than this go unseen. */
    MOST_BYTES = 64 << HISTORY_CELL_BITS,
    /* One busy block must not use up the round. */
    MOST_CHANGES = 1 << 14,

    /* When a round's steps are spent, all histories are closed, and new blocks start the next. */
    FIRST_ROUND = 1 << 22,
    LATER_ROUND = 1 << 17,
    ROUNDS = 9,
    STEPS_IN_BATCH = 1 << 11,
    STEPS_TO_START = 64,
};

_Atomic char __heapguard_tracking;
_Atomic uint16_t history_cells[HISTORY_CELLS];
THREAD_LOCAL ptrdiff_t history_own_steps;

static struct history histories[CAPACITY];
static _Atomic uint8_t started_by_stack[STACKS];
static _Atomic size_t spent;
static THREAD_LOCAL uint32_t latest;

/* Numbers come in order, so a small program touches only the first pages. */
static struct history *place_for(uint32_t number, uint32_t way)
{
    return &histories[(number + way * (CAPACITY / WAYS)) % CAPACITY];
}

struct history *history_of(uint32_t number)
{
    for (uint32_t way = 0; way < WAYS && number != 0; way++)
        if (place_for(number, way)->number == number)
            return place_for(number, way);
    return NULL;
}

const struct history *history_of_recent(uint32_t back)
{
    return history_of(latest - back);
}

static void count_in_cells(struct range bytes, int change)
{
    for (uintptr_t cell = bytes.start >> HISTORY_CELL_BITS; cell <= bytes.end >> HISTORY_CELL_BITS;
         cell++)
        history_cells[cell % HISTORY_CELLS] += (uint16_t)change;
}

static void close_history(struct history *history)
{
    if (!atomic_exchange(&history->closed, true))
        count_in_cells(history->bytes, -1);
}

static size_t round_at(size_t steps)
{
    return steps < FIRST_ROUND ? 0 : 1 + (steps - FIRST_ROUND) / LATER_ROUND;
}

void history_pay(void)
{
    size_t steps = STEPS_IN_BATCH + (size_t)-history_own_steps;
    history_own_steps = STEPS_IN_BATCH;
    size_t before = atomic_fetch_add(&spent, steps);
    if (round_at(before) == round_at(before + steps) || round_at(before) >= ROUNDS)
        return;
    __heapguard_tracking = false;
    for (struct history *history = histories; history < histories + CAPACITY; history++)
        if (history->number != 0)
            close_history(history);
}

static bool is_wanted(const struct record *record)
{
    size_t round = round_at(atomic_load_explicit(&spent, memory_order_relaxed));
    if (record->number == 0 || options.leaks == LEAKS_OFF || round >= ROUNDS)
        return false;
    _Atomic uint8_t *started = &started_by_stack[record->alloc_stack % STACKS];
    if (*started >= (round == 0 ? FIRST_OF_STACK : FIRST_OF_STACK_LATER))
        return round == 0 && record->number <= FIRST_OF_PROCESS;
    ++*started;
    return true;
}

/* A vacant one that is in use is being filled in. */
static struct history *take_vacant(uint32_t number)
{
    for (uint32_t way = 0; way < WAYS; way++) {
        struct history *history = place_for(number, way);
        if (history->number != 0 || atomic_exchange(&history->in_use, true))
            continue;
        if (history->number == 0)
            return history;
        history->in_use = false;
    }
    return NULL;
}

void history_start(struct block block)
{
    const struct record *record = block_record(block);
    if (!is_wanted(record))
        return;
    history_spend(STEPS_TO_START);
    struct history *history = take_vacant(record->number);
    if (history == NULL)
        return;
    struct range bytes = block_bytes(block);
    bytes.end = min_size(bytes.end, bytes.start + MOST_BYTES);
    *history = (struct history){.in_use = true, .bytes = bytes};
    count_in_cells(bytes, 1);
    block_set_flag(block, FLAG_TRACKED);
    history->number = latest = record->number;
    history->in_use = false;
    __heapguard_tracking = true;
}

void history_end(struct block block)
{
    struct history *history = history_of(block_record(block)->number);
    if (history == NULL)
        return;
    close_history(history);
    history->number = 0;
}

struct history *history_acquire(uintptr_t value)
{
    struct block block = history_may_cover(value) ? block_at(value) : (struct block){0};
    if (block.span == NULL || !(block_flags(block) & FLAG_TRACKED))
        return NULL;
    struct history *history = history_of(block_record(block)->number);
    if (history == NULL || history->closed || value < history->bytes.start ||
        value > history->bytes.end)
        return NULL;
    if (!atomic_exchange(&history->in_use, true))
        return history;
    history->incomplete = true;
    close_history(history);
    return NULL;
}

void history_release(struct history *history)
{
    if (++history->changes == MOST_CHANGES)
        close_history(history);
    atomic_store_explicit(&history->in_use, false, memory_order_release);
}
