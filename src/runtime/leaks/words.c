#include "runtime/leaks/words.h"

#include "base/pages.h"
#include "base/thread.h"

enum {
    STEPS_TO_ASK_KERNEL = 128,
    WORDS_IN_STEP = 2,
    /* Holders further into a range than this go unseen. */
    MOST_BYTES_READ = 1 << 18,
    NEAR_STACK_BYTES = 256,
    RECENT_BLOCKS = 3,
};

__attribute__((no_sanitize("address", "thread"))) uintptr_t word_at(uintptr_t address)
{
    return *(const loose_word *)address;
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

struct range words_of(struct range bytes, enum holder *holder)
{
    bytes.end = bytes.start + min_size(range_length(bytes), MOST_BYTES_READ);
    struct block block = block_at(bytes.start);
    *holder = block.span != NULL ? HOLDER_HEAP : HOLDER_STATIC;
    if (block.span != NULL)
        bytes = words_in_block(block, bytes);
    history_spend(range_length(bytes) / WORD / WORDS_IN_STEP);
    return (struct range){align_up(bytes.start, WORD), align_down(bytes.end, WORD)};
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

bool words_show_copy_of(uintptr_t value, uintptr_t stack)
{
    return is_on_near_stack(value, stack) || is_in_recent_block(value);
}
