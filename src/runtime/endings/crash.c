#include "runtime/endings/crash.h"

#include "arch/fault.h"
#include "base/pages.h"
#include "base/thread.h"
#include "runtime/access/access.h"
#include "runtime/heap/lookup.h"
#include "runtime/libc/search.h"
#include "runtime/report/report.h"

/* Linux maps nothing below this, so such an address is NULL plus a member or an index. */
#define NULL_ZONE (64 * KIB)
/* How far from the stack pointer a push, a call or a leaf's own variables reach. */
#define STACK_REACH (4 * KIB)

static void describe_fault(const siginfo_t *info, struct finding *finding)
{
    finding->kind = KIND_WILD_ACCESS;
    finding->evidence = EVIDENCE_FAULT;
    finding->access = (struct access){.type = arch_fault_access(finding->context)};
    finding->access.address_unknown =
        !arch_fault_address(info, finding->context, &finding->access.address);
}

bool crash_report_fence_hit(const siginfo_t *info, const ucontext_t *context)
{
    uintptr_t address = (uintptr_t)info->si_addr;
    struct block block = block_at(address);
    /* Inside a live block, it is a page that the program protected itself. */
    if (block.span == NULL || block.span->kind == SPAN_SLAB || heap_room(address) > 0 ||
        this_thread.busy)
        return false;
    struct finding finding = {.context = context};
    describe_fault(info, &finding);
    if (finding.access.type == ACCESS_EXECUTE)
        return false;
    const char *searched = search_under_way.string;
    if (searched != NULL &&
        address - (uintptr_t)searched <= heap_room((uintptr_t)searched) + page_size())
        access_refuse_string((uintptr_t)searched, search_under_way.call);
    else
        access_refuse_range(&finding);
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

static void explain_unknown_address(struct finding *finding)
{
    struct range bytes;
    if (arch_misaligned_access(finding->context, &bytes)) {
        finding->access = (struct access){.address = bytes.start, .size = range_length(bytes)};
        finding->signal.cause = CAUSE_MISALIGNED;
    }
}

static bool is_poisoned(struct finding *finding)
{
    if (unset_explain_pointer(finding))
        return true;
    bool was_busy = thread_enter();
    bool poisoned = !was_busy && lookup_poisoned_pointer(finding);
    thread_leave(was_busy);
    return poisoned;
}

void crash_explain(const siginfo_t *info, struct finding *finding)
{
    describe_fault(info, finding);
    uintptr_t address = finding->access.address;
    finding->signal.return_slot = arch_return_slot(finding->context);
    if (finding->signal.return_slot != 0)
        finding->signal.cause = CAUSE_RETURN;
    else if (finding->access.address_unknown)
        explain_unknown_address(finding);
    else if (is_poisoned(finding))
        return;
    else if (finding->access.type == ACCESS_EXECUTE ? address == 0 : is_near_null(address))
        finding->kind = KIND_NULL_DEREFERENCE;
    else if (finding->access.type != ACCESS_EXECUTE &&
             is_stack_exhausted(address, finding->context))
        finding->kind = KIND_STACK_EXHAUSTION;
}
