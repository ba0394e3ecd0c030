#include "runtime/trace/unwind.h"

#include "base/pages.h"
#include "base/thread.h"
#include "runtime/trace/rules.h"
#include "runtime/trace/trimming.h"

/* The outermost two frames are libc's, and stay as they are for the life of a thread. */
enum { WORDS_THAT_START_A_THREAD = 2 };

struct gathered {
    uintptr_t pcs[FRAMES_LIMIT];
    size_t count;
    const struct caller *caller;
};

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
    return trimming_store(walk.pcs, max_size(walk.count, 1));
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

/* An unwind in progress. */
struct cursor {
    uintptr_t pc, sp, fp;
    uintptr_t fp_slot; /* where `fp` was read from; 0 while it is the caller's register */
    uintptr_t limit;   /* the stack can be read up to here */
    bool own_stack;
    struct footprint *footprint;
    const struct caller *caller;
    size_t noted;
};

INLINE void note(struct cursor *cursor, uintptr_t slot)
{
    if (cursor->noted < FOOTPRINT_WORDS)
        cursor->footprint->offsets[cursor->noted] =
            (uint16_t)((slot - cursor->caller->sp) / sizeof slot);
    cursor->noted++;
}

/* False if the frame is smashed. */
INLINE READS_STACK bool step(struct cursor *cursor, struct rule rule)
{
    uintptr_t sp = (rule.kind == RULE_FROM_FP ? cursor->fp : cursor->sp) + rule.offset;
    /* Optimised code keeps anything in fp, so it counts only once a rule has used it. */
    if (rule.kind == RULE_FROM_FP && cursor->fp_slot != 0)
        note(cursor, cursor->fp_slot);
    else if (rule.kind == RULE_FROM_FP)
        cursor->footprint->uses_fp = true;

    if (UNLIKELY(sp <= cursor->sp || sp % sizeof sp != 0 ||
                 rule.saved_pc + rule.saved_fp > sp - cursor->sp))
        return false;
    if (UNLIKELY(sp > cursor->limit)) {
        cursor->limit = cursor->own_stack ? 0 : extend_limit(cursor->limit, sp);
        if (cursor->limit == 0)
            return false;
    }
    cursor->sp = sp;
    uintptr_t pc_slot = sp - rule.saved_pc;
    cursor->pc = arch_code_address(*(const uintptr_t *)pc_slot);
    note(cursor, pc_slot);
    if (rule.saved_fp != 0) {
        cursor->fp_slot = pc_slot - rule.saved_fp;
        cursor->fp = *(const uintptr_t *)cursor->fp_slot;
    }
    return cursor->pc != 0;
}

READS_STACK stack_id unwind_stack(const struct caller *caller, struct footprint *footprint)
{
    bool own_stack = range_holds(this_thread.stack, caller->sp);
    struct cursor cursor = {
        caller->pc,
        caller->sp,
        caller->fp,
        .limit = own_stack ? this_thread.stack.end : align_up(caller->sp, page_size()),
        .own_stack = own_stack,
        .footprint = footprint,
        .caller = caller,
    };
    uintptr_t pcs[FRAMES_LIMIT];
    const size_t wanted = options.frames;
    size_t count = 0;
    size_t recursive = 0;
    bool whole = true;
    for (pcs[count++] = cursor.pc; count < wanted; pcs[count++] = cursor.pc) {
        uint64_t packed = rule_for(cursor.pc);
        struct rule rule = rule_unpack(packed);
        if (packed & RULE_FINAL ||
            (packed & RULE_RECURSIVE && count > 1 && ++recursive == RECURSIVE_FRAMES_KEPT))
            break;
        /* Spelt out, the commonest rule lets the processor go on before the look-up is done. */
        if ((packed & ~(uint64_t)RULE_RECURSIVE) == rule_pack(RULE_OF_FRAME_POINTER)) {
            whole = step(&cursor, RULE_OF_FRAME_POINTER);
        } else if (LIKELY(rule.kind == RULE_FROM_SP || rule.kind == RULE_FROM_FP)) {
            whole = step(&cursor, rule);
        } else if (rule.kind == RULE_ASK_LIBUNWIND) {
            return ask_libunwind(caller);
        } else {
            whole = rule.kind == RULE_OUTERMOST;
            if (cursor.noted > WORDS_THAT_START_A_THREAD)
                cursor.noted -= WORDS_THAT_START_A_THREAD;
            break;
        }
        if (UNLIKELY(!whole))
            break;
    }
    if (whole && own_stack && cursor.noted <= FOOTPRINT_WORDS &&
        (cursor.sp - caller->sp) / sizeof *pcs <= UINT16_MAX)
        footprint->count = (uint8_t)cursor.noted;
    return trimming_store(pcs, count);
}
