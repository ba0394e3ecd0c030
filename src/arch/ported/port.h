/* What each port tells the unwinder that they share. */
#pragma once

#include "arch/arch.h"

extern HIDDEN const struct port {
    const char *libunwind;
    int sp, fp, pc;           /* by DWARF number; the general registers are those below `pc` */
    uint32_t callee_saved;    /* a bit for each */
    bool tables_pass_signals; /* they lead from a signal's handler to what it interrupted */
    bool signs_returns;       /* see signing.h */
    const void
        *preserving_return; /* where preserving_call's work returns to, if it keeps registers */
} port;

/* The rest is asked only about code that has no tables. */

/* If a signal's handler returns to `pc`, how far above the stack pointer the context lies; or 0. */
size_t port_signal_context_offset(uintptr_t pc);

/* Takes an interrupted frame back to its caller, if it may be a call that has made no frame yet:
 * one through a bad pointer, or into a stub. */
bool port_undo_call(struct frame *frame);
