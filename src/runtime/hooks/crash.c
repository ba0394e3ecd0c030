#include "runtime/hooks/crash.h"

#include "base/pages.h"
#include "base/thread.h"
#include "runtime/heap/access.h"
#include "runtime/heap/lookup.h"
#include "runtime/hooks/damage.h"
#include "runtime/report/report.h"

/* Linux maps nothing below this, so such an address is NULL plus a member or an index. */
#define NULL_ZONE (64 * KIB)
/* How far from the stack pointer a push, a call or a leaf's own variables reach. */
#define STACK_REACH (4 * KIB)

static struct finding finding_of_fault(const siginfo_t *info, const ucontext_t *context)
{
    struct finding finding = {
        .kind = KIND_WILD_ACCESS,
        .evidence = EVIDENCE_FAULT,
        .access = {.type = arch_fault_access(context), .address = (uintptr_t)info->si_addr},
        .context = context,
    };
    if (info->si_code == SI_KERNEL)
        finding.access.address_unknown = !arch_wild_address(context, &finding.access.address);
    return finding;
}

bool crash_report_fence_hit(const siginfo_t *info, const ucontext_t *context)
{
    uintptr_t address = (uintptr_t)info->si_addr;
    struct block block = block_at(address);
    /* Inside a live block, it is a page that the program protected itself. */
    if (block.span == NULL || block.span->kind == SPAN_SLAB || access_room(address) > 0 ||
        this_thread.busy)
        return false;
    struct finding finding = finding_of_fault(info, context);
    if (finding.access.type == ACCESS_EXECUTE)
        return false;
    access_explain(&finding);
    access_refuse(&finding);
    return pages_readable(address);
}

static bool is_stack_exhausted(uintptr_t address, const ucontext_t *context)
{
    uintptr_t sp = arch_interrupted_frame(context).sp;
    uintptr_t end = this_thread.stack.end;
    if (address >= end && range_holds(this_thread.stack, sp))
        return false;
    bool near = address - (sp - STACK_REACH) < 2 * STACK_REACH;
    /* One huge array takes the stack pointer far past the end at a stroke. */
    return near || (address > sp && address < end && !pages_readable(sp));
}

static bool is_near_null(uintptr_t address)
{
    struct failed_allocation failure = report_last_failure();
    return address < NULL_ZONE ||
           (failure.stack != STACK_NONE && address < failure.size && address < (uintptr_t)1 << 40);
}

static void explain(struct finding *finding, bool heap_is_usable)
{
    uintptr_t address = finding->access.address;
    if (finding->access.address_unknown || (heap_is_usable && lookup_poisoned_pointer(finding)))
        return;
    if (is_near_null(address))
        finding->kind = KIND_NULL_DEREFERENCE;
    else if (finding->access.type != ACCESS_EXECUTE &&
             is_stack_exhausted(address, finding->context))
        finding->kind = KIND_STACK_EXHAUSTION;
}

void crash_report(const siginfo_t *info, const ucontext_t *context)
{
    bool was_busy = thread_enter();
    struct finding finding = finding_of_fault(info, context);
    explain(&finding, !was_busy);
    thread_leave(was_busy);
    /* Damage came first, and may well be the cause. */
    damage_check(context);
    report_crash(&finding);
}
