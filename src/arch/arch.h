/* All that depends on the processor, libunwind's set-up included. x86_64/ and aarch64/ implement
 * it, and share ported/. portable/ serves any other; `make ARCH=portable` chooses it anywhere. */
#pragma once

#include "arch/machine.h"
#include "base/lock.h"

#include <signal.h>
#include <ucontext.h>

/* Held while libunwind runs. Public for fork. */
extern HIDDEN struct lock arch_unwind_lock;

/* Loads libunwind. It calls malloc, so call it from a constructor, with this_thread.busy set.
 * Before it, and if it fails, stacks have one frame. */
void arch_start(void);

/* The state in which a function will return to its caller. */
struct caller {
    uintptr_t pc, sp, fp;
};

/* Use it in the very function that the program calls. */
#define CALLER()                                                                                   \
    ((struct caller){(uintptr_t)__builtin_return_address(0), ARCH_CALLERS_SP(), ARCH_CALLERS_FP()})

enum { FRAME_REGISTERS = 32 };

struct frame {
    uintptr_t pc;
    bool interrupted; /* `pc` is the instruction itself, not the one after a call */
    uintptr_t sp;
    uintptr_t cfa;                        /* DWARF's canonical frame address; 0 if unknown */
    uint32_t known;                       /* a bit for each of `registers` that is certain */
    uintptr_t registers[FRAME_REGISTERS]; /* by DWARF number */
};

/* Walks a stack with libunwind, innermost frame first, until `visit` returns false. It starts
 * at a signal's context or, given NULL, in heapguard's own frames. It survives a smashed stack,
 * and may run in a signal handler. `visit` must not unwind, and may run on a stack of 64 KiB. */
typedef bool frame_visitor(const struct frame *frame, void *argument);
void arch_unwind(const ucontext_t *context, frame_visitor *visit, void *argument);

/* How to get from a frame to its caller, as libunwind worked it out for one return address.
 * The caller's sp is `offset` past this frame's sp or fp, the return address lies `saved_pc` bytes
 * below that, and the caller's fp `saved_fp` bytes below the return address (0: fp is unchanged).
 */
enum rule_kind { RULE_UNKNOWN, RULE_FROM_SP, RULE_FROM_FP, RULE_OUTERMOST, RULE_ASK_LIBUNWIND };

struct rule {
    enum rule_kind kind;
    uint32_t offset, saved_pc; /* of RULE_DISTANCE_BITS */
    uint8_t saved_fp;
};
enum { RULE_DISTANCE_BITS = 24 };

/* A frame that has the caller's fp and the return address at its top, and points fp at them. */
#define RULE_OF_FRAME_POINTER                                                                      \
    ((struct rule){RULE_FROM_FP, 2 * sizeof(uintptr_t), sizeof(uintptr_t), sizeof(uintptr_t)})

/* RULE_UNKNOWN means "not now": libunwind is not loaded yet. It sets `function` to where the
 * calling function starts, or else to the return address. */
struct rule arch_learn_rule(uintptr_t return_address, uintptr_t *function);

enum access_type { ACCESS_UNKNOWN, ACCESS_READ, ACCESS_WRITE, ACCESS_EXECUTE };

/* What a signal interrupted, and how a faulting instruction used memory. */
struct frame arch_interrupted_frame(const ucontext_t *context);
enum access_type arch_fault_access(const ucontext_t *context);

/* The address that a fault was at. The kernel or an emulator may not name one that is outside the
 * address space altogether, such as a fill used as a pointer. It is then read off the instruction;
 * false if it cannot be. */
bool arch_fault_address(const siginfo_t *info, const ucontext_t *context, uintptr_t *address);

/* Whether the signal cut a system call short, so that the thread will see EINTR. */
bool arch_call_was_interrupted(const ucontext_t *context);
