#include "runtime/leaks/holders.h"

#include "base/thread.h"
#include "runtime/leaks/words.h"

enum { STEPS_TO_CHANGE = 8 };

_Atomic uintptr_t static_holders[STATIC_HOLDERS];

static _Atomic uint32_t clock;

static struct history *acquire(uintptr_t value)
{
    struct history *history = history_acquire(value);
    history_own_steps -= history != NULL ? STEPS_TO_CHANGE : 0;
    return history;
}

/* One into the middle is seldom the owner, and is blamed only if there is no other. */
static enum holder sort_of(const struct history *history, uintptr_t value, enum holder holder)
{
    return holder != HOLDER_HEAP && value != history->bytes.start ? HOLDER_INTERIOR : holder;
}

static int32_t in_memory(const struct history *history)
{
    return history->holders[HOLDER_HEAP] + history->holders[HOLDER_STATIC];
}

static bool is_held_outside_heap(const struct history *history)
{
    return history->holders[HOLDER_VARIABLE] > 0 || history->holders[HOLDER_STATIC] > 0;
}

static struct drop drop_of(struct drop_event *event)
{
    if (event->caller != NULL)
        event->drop.stack = trace_capture(event->caller);
    event->caller = NULL;
    return event->drop;
}

static void keep_as_last(struct history *history, struct drop_event *event)
{
    history->last = drop_of(event);
    history->time = ++clock;
}

static void finish_change(struct history *history)
{
    history->was_in_structure |= history->holders[HOLDER_VARIABLE] <= 0 && in_memory(history) > 0;
    history_release(history);
}

/* False if the block is not tracked. */
static bool gain(uintptr_t value, enum holder holder)
{
    struct history *history = acquire(value);
    if (history == NULL)
        return false;
    holder = sort_of(history, value, holder);
    history->in_flight = false;
    if (history->holders[holder]++ == 0 || holder != HOLDER_INTERIOR)
        history->last.cause = LOSS_UNKNOWN;
    if (holder == HOLDER_HEAP || holder == HOLDER_STATIC)
        history->unlinked.cause = LOSS_UNKNOWN;
    finish_change(history);
    return true;
}

static void count_drop(struct history *history, enum holder holder, struct drop_event *event)
{
    history->holders[holder]--;
    history->in_flight &= holder != HOLDER_HEAP;
    bool is_blamed = holder != HOLDER_INTERIOR ||
                     (history->holders[holder] <= 0 && history->last.cause == LOSS_UNKNOWN);
    if (is_blamed && !is_held_outside_heap(history))
        keep_as_last(history, event);
    else if ((holder == HOLDER_HEAP || holder == HOLDER_STATIC) &&
             event->drop.cause == LOSS_ASSIGNED && in_memory(history) == 0 &&
             history->was_in_structure)
        history->unlinked = drop_of(event);
}

static void drop(uintptr_t value, enum holder holder, struct drop_event *event)
{
    struct history *history = acquire(value);
    if (history == NULL)
        return;
    count_drop(history, sort_of(history, value, holder), event);
    finish_change(history);
}

/* The new holder comes first, so that `p = p` loses nothing. */
void holders_assign(uintptr_t before, uintptr_t after, struct drop_event event)
{
    gain(after, HOLDER_VARIABLE);
    drop(before, HOLDER_VARIABLE, &event);
}

/* What the word points to, if it is a holder; else 0. It then is one no longer. */
static uintptr_t take_value(uintptr_t address, enum holder holder)
{
    if (holder == HOLDER_STATIC) {
        if (!is_static_holder(address))
            return 0;
        *static_holder_entry(address) = 0;
    }
    return word_at(address);
}

static void put_value(uintptr_t address, uintptr_t value, enum holder holder)
{
    if (gain(value, holder) && holder == HOLDER_STATIC)
        *static_holder_entry(address) = address;
}

void holders_replace(uintptr_t address, uintptr_t value, struct drop_event event)
{
    enum holder holder;
    struct range words = words_of((struct range){address, address + WORD}, &holder);
    if (words.start >= words.end) {
        /* As in a packed struct. It can never be seen to go. */
        gain(value, HOLDER_STATIC);
        return;
    }
    uintptr_t before = take_value(address, holder);
    put_value(address, value, holder);
    drop(before, holder, &event);
}

void holders_vacate(struct range bytes, struct drop_event event)
{
    enum holder holder;
    struct range words = words_of(bytes, &holder);
    /* Backwards, so that the first of several members is the last to go. */
    for (uintptr_t end = words.end; end > words.start; end -= WORD) {
        event.drop.offset = (uint32_t)(end - WORD - bytes.start);
        drop(take_value(end - WORD, holder), holder, &event);
    }
}

void holders_occupy(struct range bytes)
{
    enum holder holder;
    struct range words = words_of(bytes, &holder);
    for (uintptr_t at = words.start; at < words.end; at += WORD)
        if (holder == HOLDER_HEAP || !is_static_holder(at))
            put_value(at, word_at(at), holder);
        else /* the function that returned this struct built it in place */
            holders_discard(word_at(at), (struct drop_event){0});
}

void holders_return(uintptr_t value)
{
    struct history *history = acquire(value);
    if (history == NULL)
        return;
    history->in_flight = true;
    history->last.cause = history->unlinked.cause = LOSS_UNKNOWN;
    history_release(history);
}

void holders_return_bytes(struct range bytes)
{
    enum holder holder;
    struct range words = words_of(bytes, &holder);
    for (uintptr_t at = words.start; at < words.end; at += WORD)
        holders_return(word_at(at));
}

void holders_discard(uintptr_t value, struct drop_event event)
{
    struct history *history = acquire(value);
    if (history == NULL)
        return;
    history->in_flight = false;
    if (!is_held_outside_heap(history) &&
        (value == history->bytes.start || history->last.cause == LOSS_UNKNOWN))
        keep_as_last(history, &event);
    history_release(history);
}

void holders_discard_thread_result(void *volatile *result, const struct caller *caller)
{
    bool was_busy = thread_enter();
    if (!was_busy)
        holders_discard((uintptr_t)*result,
                        (struct drop_event){{.cause = LOSS_THREAD_RESULT}, caller});
    *result = NULL;
    thread_leave(was_busy);
}

void holders_give_to_thread(uintptr_t value)
{
    struct history *history = acquire(value);
    if (history == NULL)
        return;
    history->was_given_to_thread = true;
    history_release(history);
}

void holders_escape(uintptr_t value)
{
    struct history *history = acquire(value);
    if (history == NULL)
        return;
    history->incomplete = true;
    history_release(history);
}

void holders_leave_block(struct block block, size_t kept, const struct call *call, uintptr_t stack)
{
    struct range bytes = block_bytes(block), words = {0};
    history_end(block);
    enum holder holder;
    if (__heapguard_tracking && kept < range_length(bytes))
        words = words_of((struct range){bytes.start + kept, bytes.end}, &holder);
    struct drop_event event = {.drop = {.cause = kept == 0 ? LOSS_HOLDER_FREED : LOSS_HOLDER_SHRUNK,
                                        .stack = call->stack}};
    for (uintptr_t end = words.end; end > words.start; end -= WORD) {
        uintptr_t value = word_at(end - WORD);
        struct history *history = acquire(value);
        if (history == NULL)
            continue;
        event.drop.offset = (uint32_t)(end - WORD - bytes.start);
        count_drop(history, HOLDER_HEAP, &event);
        history->was_copied_unseen =
            history->holders[HOLDER_HEAP] < 0 && words_show_copy_of(value, stack);
        finish_change(history);
    }
}
