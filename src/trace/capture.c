/* Walks the stack by remembered rules, and remembers whole walks too.
 *
 * A walk depends only on its caller's registers and on the stack words that it reads. A memo lists
 * those words; if they all still hold, the walk would end as it did. Checking them is a handful of
 * independent loads, where each step of a walk has to wait for the one before. */
#include "trace/trace.h"

#include "base/options.h"
#include "base/pages.h"
#include "base/thread.h"
#include "trace/rules.h"
#include "trace/store.h"

#include <string.h>

/* Enough words for a return address and a frame pointer in each of the default frames. */
enum { MEMO_WORDS = 2 * (FRAMES_DEFAULT - 1), MEMO_SET_BITS = 8, MEMO_WAYS = 4 };

struct memo {
    uintptr_t fp; /* the caller's, if the walk used it; or 0 */
    stack_id stack;
    uint32_t count;
    uint16_t offsets[MEMO_WORDS]; /* in words, from the caller's sp */
    uintptr_t words[MEMO_WORDS];
};

struct memo_set {
    struct {
        uintptr_t pc, sp;
    } keys[MEMO_WAYS];
};

struct memos {
    uint32_t generation, victim;
    _Alignas(64) struct memo_set sets[1 << MEMO_SET_BITS];
    struct memo memos[1 << MEMO_SET_BITS][MEMO_WAYS];
};

/* A thread's first captures go without, so that small programs never pay for the pages. */
enum { CAPTURES_BEFORE_MEMOS = 500 };
static THREAD_LOCAL uint32_t captures;
static THREAD_LOCAL struct memos *own_memos;

struct walk {
    uintptr_t pcs[FRAMES_LIMIT];
    size_t count;
    const struct caller *caller;
};

/* The walk reads other functions' frames, which sanitizers would object to. */
#define READS_STACK __attribute__((no_sanitize("address", "thread")))

static bool add_frame(const struct frame *frame, void *argument)
{
    struct walk *walk = argument;
    if (walk->count > 0 || frame->pc == walk->caller->pc)
        walk->pcs[walk->count++] = frame->pc + frame->interrupted;
    return walk->count < options.frames;
}

static COLD stack_id ask_libunwind(const struct caller *caller)
{
    struct walk walk = {.pcs = {caller->pc}, .caller = caller};
    arch_unwind(NULL, add_frame, &walk);
    return store_intern(walk.pcs, max_size(walk.count, 1));
}

/* On a coroutine's stack, or one that is not known, only the kernel can say where it ends. */
static COLD bool extend_limit(uintptr_t *limit, uintptr_t wanted)
{
    if (wanted - *limit > MIB)
        return false;
    for (; *limit < wanted; *limit += page_size())
        if (!pages_readable(*limit))
            return false;
    return true;
}

INLINE void note(struct memo *memo, size_t *count, uintptr_t offset, uintptr_t word)
{
    if (LIKELY(*count < MEMO_WORDS)) {
        memo->offsets[*count] = (uint16_t)(offset / sizeof word);
        memo->words[*count] = word;
    }
    ++*count;
}

/* Leaves `memo->count` above MEMO_WORDS if the walk cannot be remembered. */
static READS_STACK NOINLINE stack_id walk_by_rules(const struct caller *caller, struct memo *memo)
{
    uintptr_t pcs[FRAMES_LIMIT];
    const uintptr_t first_sp = caller->sp;
    uintptr_t pc = caller->pc;
    uintptr_t sp = first_sp;
    uintptr_t fp = caller->fp;
    uintptr_t fp_slot = 0;
    const bool own_stack = range_holds(this_thread.stack, sp);
    uintptr_t limit = own_stack ? this_thread.stack.end : align_up(sp, page_size());
    const size_t wanted = options.frames;
    size_t count = 0;
    size_t noted = 0;
    bool whole = true;
    memo->fp = 0;
    memo->count = UINT32_MAX;

    for (pcs[count++] = pc; count < wanted; pcs[count++] = pc) {
        struct rule rule = rule_for(pc);
        uintptr_t outer_sp = sp + rule.offset;
        if (rule.kind == RULE_FROM_FP) {
            outer_sp = fp + rule.offset;
            /* Optimised code keeps anything in fp, so it counts only once a rule has used it. */
            if (fp_slot == 0)
                memo->fp = fp;
            else
                note(memo, &noted, fp_slot - first_sp, fp);
        } else if (UNLIKELY(rule.kind != RULE_FROM_SP)) {
            if (rule.kind == RULE_ASK_LIBUNWIND)
                return ask_libunwind(caller);
            whole = rule.kind == RULE_OUTERMOST;
            break;
        }
        bool sane = outer_sp > sp && outer_sp % sizeof pc == 0 && rule.saved_fp <= outer_sp - sp;
        if (UNLIKELY(!sane || (outer_sp > limit && (own_stack || !extend_limit(&limit, outer_sp))))) {
            whole = false;
            break;
        }
        sp = outer_sp;
        pc = ((const uintptr_t *)sp)[-1];
        note(memo, &noted, sp - sizeof pc - first_sp, pc);
        if (rule.saved_fp != 0) {
            fp_slot = sp - rule.saved_fp;
            fp = *(const uintptr_t *)fp_slot;
        }
        if (UNLIKELY(pc == 0))
            break;
    }
    memo->stack = store_intern(pcs, count);
    if (whole && own_stack && (sp - first_sp) / sizeof pc <= UINT16_MAX)
        memo->count = (uint32_t)noted;
    return memo->stack;
}

static READS_STACK bool still_holds(const struct memo *memo, const struct caller *caller)
{
    const uintptr_t *stack = (const uintptr_t *)caller->sp;
    uintptr_t difference = memo->fp != 0 ? memo->fp ^ caller->fp : 0;
    for (size_t i = 0; i < memo->count; i++)
        difference |= stack[memo->offsets[i]] ^ memo->words[i];
    return difference == 0;
}

static COLD stack_id capture_without_memos(const struct caller *caller)
{
    if (own_memos != NULL) {
        memset(own_memos->sets, 0, sizeof own_memos->sets);
        own_memos->generation = rules_generation;
    } else if (captures <= CAPTURES_BEFORE_MEMOS && captures++ == CAPTURES_BEFORE_MEMOS) {
        own_memos = pages_map(sizeof *own_memos);
    }
    struct memo unused;
    return walk_by_rules(caller, &unused);
}

stack_id trace_capture(const struct caller *caller)
{
    struct memos *memos = own_memos;
    if (UNLIKELY(memos == NULL ||
                 memos->generation != atomic_load_explicit(&rules_generation, memory_order_relaxed)))
        return capture_without_memos(caller);

    size_t index = ((caller->pc ^ caller->sp << 12) * 0x9E3779B97F4A7C15) >> (64 - MEMO_SET_BITS);
    struct memo_set *set = &memos->sets[index];
    for (size_t way = 0; way < MEMO_WAYS; way++)
        if (set->keys[way].pc == caller->pc && set->keys[way].sp == caller->sp &&
            still_holds(&memos->memos[index][way], caller))
            return memos->memos[index][way].stack;

    size_t way = memos->victim++ % MEMO_WAYS;
    struct memo *memo = &memos->memos[index][way];
    stack_id stack = walk_by_rules(caller, memo);
    set->keys[way].pc = memo->count <= MEMO_WORDS ? caller->pc : 0;
    set->keys[way].sp = caller->sp;
    return stack;
}

void trace_end_thread(void)
{
    if (own_memos != NULL)
        pages_unmap(own_memos, sizeof *own_memos);
    own_memos = NULL;
    captures = UINT32_MAX;
}
