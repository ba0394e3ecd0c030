#include "arch/ported/port.h"

#include "base/pages.h"

#include <dlfcn.h>

enum { RBX = 3, RBP = 6, RSP = 7, R12 = 12, RIP = 16 };

/* In keeping.c. */
extern HIDDEN const char preserving_return[];

const struct port port = {
    .libunwind = "libunwind-x86_64.so.8",
    .sp = RSP,
    .fp = RBP,
    .pc = RIP,
    .callee_saved = 1 << RBX | 1 << RBP | 1 << RSP | 0xF << R12,
    .tables_pass_signals = true,
    .preserving_return = preserving_return,
};

size_t port_signal_context_offset(uintptr_t pc)
{
    (void)pc;
    return 0;
}

/* Stubs have tables, so only a call that left every module is undone. */
bool port_undo_call(struct frame *frame)
{
    struct dl_find_object module;
    uintptr_t pc = 0;
    if (_dl_find_object((void *)frame->pc, &module) == 0 ||
        !pages_copy_safely(&pc, frame->sp, sizeof pc) || !pages_readable(pc))
        return false;
    frame->interrupted = false;
    frame->pc = pc;
    frame->sp += sizeof pc;
    frame->registers[RSP] = frame->sp;
    return true;
}
