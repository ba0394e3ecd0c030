/* Walks a stack, and learns a frame's rule by taking one step from made-up registers. */
#include "arch/arch.h"

#include "arch/libunwind_library.h"
#include "arch/ported/port.h"
#include "arch/ported/tables.h"
#include "base/pages.h"
#include "base/self.h"
#include "base/stack_switch.h"

/* Far from any real address and from each other, so results show how they were computed. */
#define MADE_UP_SP ((uintptr_t)0x11 << 56)
#define MADE_UP_FP ((uintptr_t)0x12 << 56)
#define MADE_UP_OTHER ((uintptr_t)0x13 << 56)

enum { STACK_BYTES = 64 * 1024 };

/* Guesses that the code keeps a frame pointer. */
static bool follow_frame_pointer(struct walk *walk, struct frame *frame)
{
    uintptr_t fp = frame->registers[port.fp];
    frame->interrupted = false;
    frame->known = 1U << port.sp | 1U << port.fp;
    frame->sp = frame->registers[port.sp] = fp + RULE_OF_FRAME_POINTER.offset;
    return tables_read(walk, fp, &frame->registers[port.fp]) &&
           tables_read(walk, fp + sizeof fp, &frame->pc);
}

static bool step_without_table(struct walk *walk, struct frame *frame)
{
    size_t offset = port_signal_context_offset(frame->pc);
    uintptr_t context = frame->sp + offset;
    if (offset != 0 && pages_readable(context) &&
        pages_readable(context + sizeof(ucontext_t) - 1)) {
        *frame = arch_interrupted_frame((const ucontext_t *)context);
        return true;
    }
    return (frame->interrupted && port_undo_call(frame)) || follow_frame_pointer(walk, frame);
}

static bool step(struct walk *walk, const struct frame *frame, uint32_t wanted, struct frame *outer)
{
    *outer = *frame;
    if (!tables_step(walk, frame, wanted, outer) &&
        !(walk->lacks_table && step_without_table(walk, outer)))
        return false;
    /* Only a signal may lead to another stack, and only what it interrupted may have no frame.
     * Anything else is a smashed frame's loop. */
    if (outer->interrupted)
        return true;
    outer->pc = arch_code_address(outer->pc);
    return outer->pc != 0 && outer->sp + frame->interrupted > frame->sp;
}

static void walk_frames(struct frame frame, frame_visitor *visit, void *argument)
{
    struct walk walk = {0};
    bool all_kept = false;
    for (bool more = true; more;) {
        /* From preserving_call out to the program, no function of ours changes a register. */
        all_kept = (frame.pc != 0 && frame.pc == (uintptr_t)port.preserving_return) ||
                   (all_kept && range_holds(self_code(), frame.pc));
        struct frame outer;
        more = step(&walk, &frame, all_kept ? UINT32_MAX : port.callee_saved, &outer);
        frame.cfa = more ? outer.sp : 0;
        more = visit(&frame, argument) && more;
        frame = outer;
    }
}

struct unwind_request {
    const ucontext_t *context;
    frame_visitor *visit;
    void *argument;
};

static void unwind_from(void *argument, const ucontext_t *origin)
{
    const struct unwind_request *request = argument;
    walk_frames(arch_interrupted_frame(request->context != NULL ? request->context : origin),
                request->visit, request->argument);
}

void arch_unwind(const ucontext_t *context, frame_visitor *visit, void *argument)
{
    if (tables_are_loaded() && libunwind_enter()) {
        static _Alignas(16) char stack[STACK_BYTES];
        static struct stack_switch stack_switch;
        stack_switch.work = unwind_from;
        stack_switch.argument = &(struct unwind_request){context, visit, argument};
        stack_switch.stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
        stack_switch.blocks_signals = true;
        stack_switch_run(&stack_switch);
        libunwind_leave();
    } else if (context != NULL) {
        struct frame first = arch_interrupted_frame(context);
        visit(&first, argument);
    }
}

static struct rule rule_from_step(const struct frame *outer)
{
    /* A function that has made a call, and has not saved its own return address, has none. */
    if (outer->pc == MADE_UP_OTHER)
        return (struct rule){.kind = RULE_OUTERMOST};
    uintptr_t fp = outer->registers[port.fp];
    bool from_fp = outer->sp >= MADE_UP_FP;
    uintptr_t offset = outer->sp - (from_fp ? MADE_UP_FP : MADE_UP_SP);
    uintptr_t saved_pc = (outer->sp | MADE_UP_LOAD) - outer->pc;
    uintptr_t saved_fp = fp == MADE_UP_FP ? 0 : outer->pc - fp;
    if ((offset | saved_pc) >> RULE_DISTANCE_BITS != 0 || saved_pc == 0 || saved_fp > UINT8_MAX)
        return (struct rule){.kind = RULE_ASK_LIBUNWIND};
    return (struct rule){from_fp ? RULE_FROM_FP : RULE_FROM_SP, (uint32_t)offset,
                         (uint32_t)saved_pc, (uint8_t)saved_fp};
}

struct rule arch_learn_rule(uintptr_t return_address, uintptr_t *function)
{
    *function = return_address;
    if (!tables_are_loaded() || !libunwind_enter())
        return (struct rule){.kind = RULE_UNKNOWN};
    /* Not on the stack, which may be a coroutine's and small. */
    static struct walk walk = {.made_up = true};
    static struct frame frame;
    static struct frame outer;
    frame.pc = return_address;
    for (size_t number = 0; number < FRAME_REGISTERS; number++)
        frame.registers[number] = MADE_UP_OTHER;
    frame.registers[port.sp] = MADE_UP_SP;
    frame.registers[port.fp] = MADE_UP_FP;

    struct rule rule = {.kind = RULE_OUTERMOST};
    walk.function = return_address;
    if (tables_step(&walk, &frame, port.callee_saved, &outer))
        rule = rule_from_step(&outer);
    else if (walk.lacks_table && port_signal_context_offset(return_address) != 0)
        rule.kind = RULE_ASK_LIBUNWIND;
    else if (walk.lacks_table)
        rule = RULE_OF_FRAME_POINTER;
    *function = walk.function;
    libunwind_leave();
    return rule;
}
