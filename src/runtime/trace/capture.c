/* Walks the stack by remembered rules, and remembers whole walks too.
 *
 * A walk depends only on its caller's registers and on the stack words that it reads. A memo lists
 * those words; if they all still hold, the walk would end as it did. Checking them is a handful of
 * independent loads, where each step of a walk has to wait for the one before. */
#include "runtime/trace/trace.h"

#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/trace/rules.h"
#include "runtime/trace/store.h"

#include <string.h>

/* Enough words for a return address and a frame pointer in each of the default frames. */
enum { MEMO_WORDS = 2 * (FRAMES_DEFAULT - 1), MEMO_SET_BITS = 8, MEMO_WAYS = 4 };

/* Where the stack is seldom the same twice, as in a search of a tree, memos only cost time. A set
 * that misses more often than it hits rests for a couple of hundred calls. */
enum { MOST_DOUBT = 16, RESTING = UINT8_MAX };

struct memo {
    uintptr_t pc, sp; /* `pc` is 0 in an empty one */
    uintptr_t fp;     /* the caller's, if the walk used it; or 0 */
    stack_id stack;
    uint32_t count;
    uint16_t offsets[MEMO_WORDS]; /* in words, from the caller's sp */
    uintptr_t words[MEMO_WORDS];
};

struct memo_set {
    const struct memo *latest; /* to have been of use, or NULL */
    uint8_t victim, doubt;
};

struct memos {
    uint32_t generation;
    struct memo_set sets[1 << MEMO_SET_BITS];
    _Alignas(64) struct memo memos[1 << MEMO_SET_BITS][MEMO_WAYS];
};

/* A thread's first captures go without, so that small programs never pay for the pages. */
enum { CAPTURES_BEFORE_MEMOS = 500 };
static THREAD_LOCAL uint32_t captures;
static THREAD_LOCAL struct memos *own_memos;

struct gathered {
    uintptr_t pcs[FRAMES_LIMIT];
    size_t count;
    const struct caller *caller;
};

/* The walk reads other functions' frames, which sanitizers would object to. */
#define READS_STACK __attribute__((no_sanitize("address", "thread")))

static bool add_frame(const struct frame *frame, void *argument)
{
    struct gathered *walk = argument;
    if (walk->count > 0 || frame->pc == walk->caller->pc)
        walk->pcs[walk->count++] = frame->pc + frame->interrupted;
    return walk->count < options.frames;
}

static COLD stack_id ask_libunwind(const struct caller *caller)
{
    struct gathered walk = {.pcs = {caller->pc}, .caller = caller};
    arch_unwind(NULL, add_frame, &walk);
    return store_intern(walk.pcs, max_size(walk.count, 1));
}

/* On a coroutine's stack, or one that is not known, only the kernel can say where it ends. */
static COLD uintptr_t extend_limit(uintptr_t limit, uintptr_t wanted)
{
    if (wanted - limit > MIB)
        return 0;
    for (; limit < wanted; limit += page_size())
        if (!pages_readable(limit))
            return 0;
    return limit;
}

/* A walk in progress. */
struct cursor {
    uintptr_t pc, sp, fp;
    uintptr_t fp_slot; /* where `fp` was read from; 0 while it is the caller's register */
    uintptr_t limit;   /* the stack can be read up to here */
    bool own_stack;
    struct memo *memo; /* or NULL */
    const struct caller *caller;
    size_t noted;
};

INLINE void note(struct cursor *cursor, uintptr_t slot, uintptr_t word)
{
    if (cursor->memo != NULL && cursor->noted < MEMO_WORDS) {
        cursor->memo->offsets[cursor->noted] =
            (uint16_t)((slot - cursor->caller->sp) / sizeof word);
        cursor->memo->words[cursor->noted] = word;
    }
    cursor->noted++;
}

/* False if the frame is smashed. */
INLINE READS_STACK bool step(struct cursor *cursor, struct rule rule)
{
    uintptr_t sp = (rule.kind == RULE_FROM_FP ? cursor->fp : cursor->sp) + rule.offset;
    /* Optimised code keeps anything in fp, so it counts only once a rule has used it. */
    if (rule.kind == RULE_FROM_FP && cursor->fp_slot != 0)
        note(cursor, cursor->fp_slot, cursor->fp);
    else if (rule.kind == RULE_FROM_FP && cursor->memo != NULL)
        cursor->memo->fp = cursor->fp;

    if (UNLIKELY(sp <= cursor->sp || sp % sizeof sp != 0 || rule.saved_fp > sp - cursor->sp))
        return false;
    if (UNLIKELY(sp > cursor->limit)) {
        cursor->limit = cursor->own_stack ? 0 : extend_limit(cursor->limit, sp);
        if (cursor->limit == 0)
            return false;
    }
    cursor->sp = sp;
    cursor->pc = ((const uintptr_t *)sp)[-1];
    note(cursor, sp - sizeof sp, cursor->pc);
    if (rule.saved_fp != 0) {
        cursor->fp_slot = sp - rule.saved_fp;
        cursor->fp = *(const uintptr_t *)cursor->fp_slot;
    }
    return cursor->pc != 0;
}

/* Leaves `memo->count` alone if the walk cannot be remembered. */
INLINE READS_STACK stack_id walk_by_rules(const struct caller *caller, struct memo *memo)
{
    bool own_stack = range_holds(this_thread.stack, caller->sp);
    struct cursor cursor = {
        caller->pc,
        caller->sp,
        caller->fp,
        .limit = own_stack ? this_thread.stack.end : align_up(caller->sp, page_size()),
        .own_stack = own_stack,
        .memo = memo,
        .caller = caller,
    };
    uintptr_t pcs[FRAMES_LIMIT];
    const size_t wanted = options.frames;
    size_t count = 0;
    bool whole = true;
    for (pcs[count++] = cursor.pc; count < wanted; pcs[count++] = cursor.pc) {
        uint64_t packed = rule_for(cursor.pc);
        struct rule rule = rule_unpack(packed);
        /* Spelt out, the commonest rule lets the processor go on before the look-up is done. */
        if (packed == RULE_OF_FRAME_POINTER) {
            whole = step(&cursor, rule_unpack(RULE_OF_FRAME_POINTER));
        } else if (LIKELY(rule.kind == RULE_FROM_SP || rule.kind == RULE_FROM_FP)) {
            whole = step(&cursor, rule);
        } else if (rule.kind == RULE_ASK_LIBUNWIND) {
            return ask_libunwind(caller);
        } else {
            whole = rule.kind == RULE_OUTERMOST;
            break;
        }
        if (UNLIKELY(!whole))
            break;
    }
    if (memo != NULL && whole && own_stack && (cursor.sp - caller->sp) / sizeof *pcs <= UINT16_MAX)
        memo->count = (uint32_t)cursor.noted;
    return store_intern(pcs, count);
}

static READS_STACK NOINLINE stack_id walk(const struct caller *caller)
{
    return walk_by_rules(caller, NULL);
}

static READS_STACK stack_id walk_and_remember(const struct caller *caller, struct memo *memo)
{
    memo->fp = 0;
    memo->count = UINT32_MAX;
    memo->stack = walk_by_rules(caller, memo);
    memo->pc = memo->count - 1 < MEMO_WORDS ? caller->pc : 0;
    memo->sp = caller->sp;
    /* Padded with repeats, so that checking takes no loop. */
    for (size_t i = memo->count; i > 0 && i < MEMO_WORDS; i++) {
        memo->offsets[i] = memo->offsets[0];
        memo->words[i] = memo->words[0];
    }
    return memo->stack;
}

INLINE READS_STACK bool half_holds(const struct memo *memo, size_t first)
{
    const uintptr_t *stack = (const uintptr_t *)memo->sp;
#pragma GCC unroll 16
    for (size_t i = first; i < first + MEMO_WORDS / 2; i++)
        if (UNLIKELY(stack[memo->offsets[i]] != memo->words[i]))
            return false;
    return true;
}

INLINE READS_STACK bool still_holds(const struct memo *memo, const struct caller *caller)
{
    return memo->pc == caller->pc && memo->sp == caller->sp &&
           (memo->fp == 0 || memo->fp == caller->fp) && half_holds(memo, 0) &&
           (memo->count <= MEMO_WORDS / 2 || half_holds(memo, MEMO_WORDS / 2));
}

static COLD stack_id capture_without_memos(const struct caller *caller)
{
    if (own_memos != NULL) {
        uint32_t generation = rules_generation;
        for (size_t index = 0; index < COUNT_OF(own_memos->sets); index++)
            if (own_memos->sets[index].latest != NULL)
                memset(own_memos->memos[index], 0, sizeof own_memos->memos[index]);
        own_memos->generation = generation;
    } else if (captures <= CAPTURES_BEFORE_MEMOS && captures++ == CAPTURES_BEFORE_MEMOS) {
        own_memos = pages_map(sizeof *own_memos);
    }
    return walk(caller);
}

INLINE stack_id use(struct memo_set *set, const struct memo *memo)
{
    if (UNLIKELY(set->doubt > 0))
        set->doubt--;
    return memo->stack;
}

static READS_STACK NOINLINE stack_id search_set(const struct caller *caller, struct memo_set *set,
                                                struct memo *ways)
{
    if (set->doubt > MOST_DOUBT) {
        set->doubt--;
        return walk(caller);
    }
    for (const struct memo *memo = ways; memo < ways + MEMO_WAYS; memo++)
        if (memo != set->latest && still_holds(memo, caller))
            return use(set, set->latest = memo);
    struct memo *victim = &ways[set->victim++ % MEMO_WAYS];
    set->doubt = (uint8_t)(set->doubt < MOST_DOUBT ? set->doubt + 1 : RESTING);
    set->latest = victim;
    return walk_and_remember(caller, victim);
}

READS_STACK stack_id trace_capture(const struct caller *caller)
{
    struct memos *memos = own_memos;
    if (UNLIKELY(memos == NULL || memos->generation != atomic_load_explicit(&rules_generation,
                                                                            memory_order_relaxed)))
        return capture_without_memos(caller);
    size_t index = ((caller->pc ^ caller->sp << 12) * 0x9E3779B97F4A7C15) >> (64 - MEMO_SET_BITS);
    struct memo_set *set = &memos->sets[index];
    if (LIKELY(set->latest != NULL && still_holds(set->latest, caller)))
        return use(set, set->latest);
    return search_set(caller, set, memos->memos[index]);
}

void trace_end_thread(void)
{
    if (own_memos != NULL)
        pages_unmap(own_memos, sizeof *own_memos);
    own_memos = NULL;
    captures = UINT32_MAX;
}
