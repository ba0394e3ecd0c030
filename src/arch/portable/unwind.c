/* For any processor: libunwind's own local unwinder does every walk. That is about a hundred
 * times slower, is sure of no register but sp, keeps two descriptors, and takes the loader's lock.
 */
#include "arch/arch.h"

#include "arch/libunwind_library.h"

#define UNW_LOCAL_ONLY
#include <libunwind.h>

static struct {
    __typeof__(unw_init_local2) *init_local;
    __typeof__(unw_step) *step;
    __typeof__(unw_get_reg) *get_reg;
} libunwind;

static atomic_bool loaded;

/* False if the frame cannot be read. */
static bool read_frame(unw_cursor_t *cursor, struct frame *frame)
{
    unw_word_t pc = 0;
    unw_word_t sp = 0;
    libunwind.get_reg(cursor, UNW_REG_IP, &pc);
    libunwind.get_reg(cursor, UNW_REG_SP, &sp);
    *frame = (struct frame){.pc = pc, .sp = sp};
    /* For the leak scan. Which of them a callee has changed is not known, so none is certain. */
    for (int number = 0; number < (int)min_size(FRAME_REGISTERS, UNW_TDEP_LAST_REG); number++)
        libunwind.get_reg(cursor, number, &frame->registers[number]);
    return pc != 0;
}

static bool open_cursor(unw_cursor_t *cursor, const ucontext_t *context)
{
    return libunwind.init_local(cursor, (unw_context_t *)context, UNW_INIT_SIGNAL_FRAME) == 0;
}

static bool open_first_cursor(void)
{
    ucontext_t here;
    unw_cursor_t cursor;
    return getcontext(&here) == 0 && open_cursor(&cursor, &here);
}

void arch_start(void)
{
    static const struct libunwind_function functions[] = {
        {LIBUNWIND_SYMBOL(unw_init_local2), &libunwind.init_local},
        {LIBUNWIND_SYMBOL(unw_step), &libunwind.step},
        {LIBUNWIND_SYMBOL(unw_get_reg), &libunwind.get_reg},
    };
    if (!loaded)
        loaded =
            libunwind_load("libunwind.so.8", functions, COUNT_OF(functions), open_first_cursor);
}

void arch_unwind(const ucontext_t *context, frame_visitor *visit, void *argument)
{
    ucontext_t here;
    if (!loaded || getcontext(&here) != 0 || !libunwind_enter())
        return;
    unw_cursor_t cursor;
    struct frame frame;
    bool more = open_cursor(&cursor, context ? context : &here) && read_frame(&cursor, &frame);
    frame.interrupted = true;
    while (more) {
        struct frame outer = {0};
        more = libunwind.step(&cursor) > 0 && read_frame(&cursor, &outer);
        frame.cfa = outer.sp;
        more = visit(&frame, argument) && more;
        frame = outer;
    }
    libunwind_leave();
}

struct rule arch_learn_rule(uintptr_t return_address, uintptr_t *function)
{
    *function = return_address;
    return (struct rule){.kind = loaded ? RULE_ASK_LIBUNWIND : RULE_UNKNOWN};
}

static bool keep_first(const struct frame *frame, void *first)
{
    *(struct frame *)first = *frame;
    return false;
}

struct frame arch_interrupted_frame(const ucontext_t *context)
{
    struct frame first = {0};
    arch_unwind(context, keep_first, &first);
    return first;
}

enum access_type arch_fault_access(const ucontext_t *context)
{
    (void)context;
    return ACCESS_UNKNOWN;
}

bool arch_call_was_interrupted(const ucontext_t *context)
{
    (void)context;
    return false;
}

bool arch_fault_address(const siginfo_t *info, const ucontext_t *context, uintptr_t *address)
{
    (void)context;
    *address = (uintptr_t)info->si_addr;
    return info->si_code != SI_KERNEL;
}
