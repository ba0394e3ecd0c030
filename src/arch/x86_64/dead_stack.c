#include "arch/dead_stack.h"

#include "base/thread.h"

enum { WIPED_BYTES = 1024 };

/* As poison_word(POISON_FRESH, 0), which is no constant without optimisation. */
#define FILL 0xFB808080808081F6

/* A function that WIPES_STACK jumps here instead of returning. It must keep the result's registers,
 * and have no frame. Other stacks than the thread's own may be too small. */
void __x86_return_thunk(void);
__attribute__((naked, no_profile_instrument_function, no_stack_protector)) void
__x86_return_thunk(void)
{
    __asm__(
        "    mov this_thread@gottpoff(%%rip), %%r11\n"
        "    cmpl $0, %%fs:%c[left](%%r11); jne 1f\n"
        "0:  ret\n"
        "1:  cmpb $0, %%fs:%c[busy](%%r11); jne 0b\n"
        "    lea -%c[bytes](%%rsp), %%r10\n"
        "    cmp %%fs:%c[start](%%r11), %%r10; jb 0b\n"
        "    cmp %%fs:%c[end](%%r11), %%rsp; jae 0b\n"
        "    decl %%fs:%c[left](%%r11)\n"
        "    movabs %[fill], %%r11\n"
        "    movq %%r11, %%xmm15; punpcklqdq %%xmm15, %%xmm15\n"
        "2:  movups %%xmm15, (%%r10); movups %%xmm15, 16(%%r10)\n"
        "    add $32, %%r10; cmp %%rsp, %%r10; jb 2b\n"
        "    ret"
        :
        :
        [left] "i"(offsetof(struct thread, wipes_left)), [busy] "i"(offsetof(struct thread, busy)),
        [start] "i"(offsetof(struct thread, stack.start)),
        [end] "i"(offsetof(struct thread, stack.end)), [bytes] "i"(WIPED_BYTES), [fill] "i"(FILL));
}
