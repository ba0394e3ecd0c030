#include "runtime/leaks/holders.h"

#include "base/pages.h"
#include "base/thread.h"

#define READS_ANY_MEMORY __attribute__((no_sanitize("address", "thread")))

enum {
    WORD = sizeof(uintptr_t),
    STEPS_TO_CHANGE = 8,
    STEPS_TO_ASK_KERNEL = 128,
    WORDS_IN_STEP = 2,
    /* Holders further into a range than this go unseen. */
    MOST_BYTES_READ = 1 << 18,
    /* Where a copy of a pointer is looked for, if its holders were not counted. */
    NEAR_STACK_BYTES = 256,
    RECENT_BLOCKS = 3,
};

_Atomic uintptr_t static_holders[STATIC_HOLDERS];

static _Atomic uint32_t clock;

static READS_ANY_MEMORY uintptr_t word_at(uintptr_t address)
{
    return *(const loose_word *)address;
}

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

/* Those that can be read, as far as the budget goes. A program may protect whole pages of its own
 * block. */
static struct range words_in_block(struct block block, struct range bytes)
{
    struct range whole = block_bytes(block);
    if (block_state(block) != STATE_LIVE || !range_holds(whole, bytes.start))
        return (struct range){0};
    bytes.end = min_size(bytes.end, whole.end);
    for (uintptr_t page = align_down(bytes.start, page_size()); page < bytes.end;
         page += page_size()) {
        if (page < whole.start || page + page_size() > whole.end || range_length(bytes) == WORD)
            continue;
        history_own_steps -= STEPS_TO_ASK_KERNEL;
        if (!pages_readable(page))
            bytes.end = max_size(page, bytes.start);
    }
    return bytes;
}

/* Also says which sort of holders they are. */
static struct range words_of(struct range bytes, enum holder *holder)
{
    bytes.end = bytes.start + min_size(range_length(bytes), MOST_BYTES_READ);
    struct block block = block_at(bytes.start);
    *holder = block.span != NULL ? HOLDER_HEAP : HOLDER_STATIC;
    if (block.span != NULL)
        bytes = words_in_block(block, bytes);
    history_spend(range_length(bytes) / WORD / WORDS_IN_STEP);
    return (struct range){align_up(bytes.start, WORD), align_down(bytes.end, WORD)};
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

static bool is_among(struct range words, uintptr_t value)
{
    for (uintptr_t at = words.start; at + WORD <= words.end; at += WORD)
        if (word_at(at) == value)
            return true;
    return false;
}

static bool is_on_near_stack(uintptr_t value, uintptr_t stack)
{
    uintptr_t end = min_size(stack + NEAR_STACK_BYTES, this_thread.stack.end);
    return range_holds(this_thread.stack, stack) &&
           is_among((struct range){align_up(stack, WORD), end}, value);
}

/* As when an array has been copied to a larger one. Another thread might unmap the block. */
static bool is_in_recent_block(uintptr_t value)
{
    enum holder holder;
    for (uint32_t back = 0; back < RECENT_BLOCKS && __libc_single_threaded; back++) {
        const struct history *recent = history_of_recent(back);
        if (recent != NULL && !recent->closed && !range_holds(recent->bytes, value) &&
            is_among(words_of(recent->bytes, &holder), value))
            return true;
    }
    return false;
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
        history->was_copied_unseen = history->holders[HOLDER_HEAP] < 0 &&
                                     (is_on_near_stack(value, stack) || is_in_recent_block(value));
        finish_change(history);
    }
}
