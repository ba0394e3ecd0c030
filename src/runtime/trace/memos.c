#include "runtime/trace/memos.h"

#include "base/pages.h"

/* A thread's first captures go without, so that small programs never pay for the pages. */
enum { CAPTURES_BEFORE_MEMOS = 500 };
static THREAD_LOCAL uint32_t captures;

THREAD_LOCAL struct memos *own_memos;

static void seal(struct memo *memo)
{
    struct trail *trail = &memo->trail;
    if (trail->count % 2 != 0)
        trail->offsets[trail->count++] = trail->offsets[0];
    uint64_t hash = trail->uses_fp;
    for (size_t i = 0; i < trail->count; i++)
        hash = (hash + trail->offsets[i] + 1) * MEMO_SCRAMBLER;
    memo->seed = (int32_t)(hash >> 32);
}

/* The memo of a set that equals `fresh`, which may have to take another's place. */
static struct memo *settle(struct memos *memos, struct memo *ways, const struct memo *fresh)
{
    for (struct memo *memo = ways; memo < ways + MEMO_WAYS; memo++) {
        if (memo->key == 0)
            *memo = *fresh;
        if (memo->key == fresh->key && memo->seed == fresh->seed)
            return memo;
    }
    struct memo *victim = &ways[memos->victim++ % MEMO_WAYS];
    *victim = *fresh;
    return victim;
}

static uint16_t guess_of(const struct memos *memos, const struct memo *memo)
{
    return (uint16_t)((const char *)memo - (const char *)memos);
}

static READS_STACK stack_id climb_and_remember(struct memos *memos, struct memo *ways,
                                               uint16_t *guess, struct caller caller)
{
    struct memo fresh = {.key = memos->last_key};
    stack_id id = climb_stack(&caller, &fresh.trail);
    if (fresh.trail.count > 0 && id != STACK_NONE) {
        seal(&fresh);
        *guess = guess_of(memos, settle(memos, ways, &fresh));
        uint64_t hash = memo_hash(&fresh, caller);
        *memos_place(memos, hash, 1) = *memos_place(memos, hash, 0);
        *memos_place(memos, hash, 0) = rotate_left(hash, STACK_ID_BITS) ^ id;
    }
    return id;
}

READS_STACK stack_id memos_search(uintptr_t pc, uintptr_t sp, uintptr_t fp)
{
    struct caller caller = {pc, sp, fp};
    struct memos *memos = own_memos;
    if (UNLIKELY(memos == NULL)) {
        if (captures <= CAPTURES_BEFORE_MEMOS && captures++ == CAPTURES_BEFORE_MEMOS)
            own_memos = pages_map(sizeof *own_memos);
        return climb_stack(&caller, &(struct trail){0});
    }
    uint64_t key = memo_key(caller);
    uint16_t *guess = memos_guess(memos, key);
    memos->last_key = key;
    struct memo *ways = &memos->memos[(key >> (64 - MEMO_SET_BITS)) * MEMO_WAYS];
    for (const struct memo *memo = ways; memo < ways + MEMO_WAYS; memo++) {
        if (memo->key != key)
            continue;
        uint64_t hash = memo_hash(memo, caller);
        uint64_t id = min_size(memos_recall(memos, hash, 0), memos_recall(memos, hash, 1));
        if (id < 1 << STACK_ID_BITS) {
            *guess = guess_of(memos, memo);
            return (stack_id)id;
        }
    }
    return climb_and_remember(memos, ways, guess, caller);
}

READS_STACK stack_id trace_capture(const struct caller *caller)
{
    return memos_capture(*caller);
}

void trace_end_thread(void)
{
    if (own_memos != NULL)
        pages_unmap(own_memos, sizeof *own_memos);
    own_memos = NULL;
    captures = UINT32_MAX;
}
