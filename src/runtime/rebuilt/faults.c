#include "runtime/rebuilt/faults.h"

#include "arch/arch.h"
#include "arch/inline_checks.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/rebuilt/start.h"
#include "runtime/shadow/shadow.h"
#include "runtime/variables/depth.h"

/* Whether the fault was for a mark that is now there, and not at a wild pointer's target. */
static bool mend_mark(uintptr_t address, bool checking, const ucontext_t *context)
{
    uintptr_t owner = shadow_owner((const uint8_t *)address);
    bool in_frame = owner - arch_interrupted_frame(context).sp < GIB;
    if ((checking || in_frame || pages_readable(owner)) && shadow_mend(address))
        return true;
    /* A check can do without, but a function writes the marks for its frame. */
    if (!checking && in_frame && pages_readable(owner))
        shadow_require((struct range){owner, owner + 1});
    return false;
}

bool rebuilt_mend_fault(siginfo_t *info, ucontext_t *context)
{
    static const uint64_t plain_marks;
    if (info->si_signo != SIGSEGV || info->si_code <= 0)
        return false;
    uintptr_t mark = 0;
    bool checking = arch_is_checking(context, &mark);
    /* Objects that another compiler linked may have no constructor. */
    if (checking && !shadow_active() && !this_thread.busy) {
        rebuilt_start();
        return true;
    }
    uintptr_t address = (uintptr_t)info->si_addr;
    if (info->si_code != SI_KERNEL && range_holds(shadow.bounds, address) &&
        mend_mark(address, checking, context))
        return true;
    if (!checking)
        return shadow_active() && depth_extend_stack(address, arch_interrupted_frame(context).sp);
    /* A wild pointer to a mark would not fault by itself. */
    uintptr_t owner = shadow_owner((const uint8_t *)mark);
    if (shadow_first_within((struct range){owner, owner + 1}).end != 0 && pages_readable(owner)) {
        info->si_addr = (void *)owner;
        arch_forget_fault_type(context);
        return false;
    }
    arch_divert_check(context, (const uint8_t *)&plain_marks);
    return true;
}
