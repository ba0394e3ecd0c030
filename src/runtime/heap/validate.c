#include "runtime/heap/validate.h"

#include "base/thread.h"
#include "runtime/heap/lookup.h"
#include "runtime/heap/walk.h"
#include "runtime/report/report.h"

/* new[] may put a count before the elements, padded to their alignment. */
enum { NARROWEST_COOKIE = sizeof(size_t), WIDEST_COOKIE = 64 };

__typeof__(heap_doubts_mismatch) heap_doubts_mismatch;

static bool starts_live_block(uintptr_t pointer)
{
    struct block block = block_at(pointer);
    return block.span != NULL && block_state(block) == STATE_LIVE &&
           block_bytes(block).start == pointer;
}

static enum family family_at(uintptr_t start)
{
    return block_record(block_holding(start))->family;
}

/* The block that is missed by a cookie which only one side of the call knows of; or 0. */
static uintptr_t start_beside_cookie(uintptr_t pointer, enum family releaser)
{
    bool expects_cookie = releaser == FAMILY_NEW_ARRAY;
    for (size_t cookie = NARROWEST_COOKIE; cookie <= WIDEST_COOKIE; cookie *= 2) {
        uintptr_t start = expects_cookie ? pointer + cookie : pointer - cookie;
        if (!starts_live_block(start) || (family_at(start) == FAMILY_NEW_ARRAY) == expects_cookie)
            continue;
        if (expects_cookie ? cookie <= BLOCK_PREFIX
                           : pointer <= block_bytes(block_holding(start)).end)
            return start;
    }
    return 0;
}

static struct finding finding_of_free(enum kind kind, uintptr_t pointer, const struct call *call)
{
    return (struct finding){kind, EVIDENCE_RELEASE, .call = call->name, .access.address = pointer};
}

static COLD void report_mismatch(uintptr_t pointer, uintptr_t start, const struct call *call)
{
    struct finding finding = finding_of_free(KIND_MISMATCHED_FREE, pointer, call);
    finding.release.cause = RELEASE_WRONG_FAMILY;
    finding.block = block_facts(block_holding(start));
    if (heap_doubts_mismatch == NULL || pointer != start ||
        !heap_doubts_mismatch(&finding.block, call->family, call->stack))
        report_finding(&finding);
}

static COLD void report_bad_pointer(uintptr_t pointer, const struct call *call)
{
    struct finding finding = finding_of_free(KIND_INVALID_FREE, pointer, call);
    if (!lookup_poisoned_pointer(&finding) && lookup_block(pointer, &finding.block) &&
        finding.block.address == pointer)
        finding.kind = KIND_DOUBLE_FREE;
    /* Earlier damage may be what spoiled this pointer, and is then the better report. */
    walk_everything(call->name, NULL);
    report_finding(&finding);
}

uintptr_t validate_free(uintptr_t pointer, const struct call *call)
{
    uintptr_t start =
        starts_live_block(pointer) ? pointer : start_beside_cookie(pointer, call->family);
    if (start == 0)
        report_bad_pointer(pointer, call);
    else if (family_at(start) != call->family)
        report_mismatch(pointer, start, call);
    return start;
}

COLD void validate_delete_size(uintptr_t pointer, size_t size)
{
    if (size == 0 || thread_enter())
        return;
    struct finding finding = finding_of_free(
        KIND_MISMATCHED_FREE, pointer, &(struct call){.name = "delete", .family = FAMILY_NEW});
    finding.release.cause = RELEASE_SHORT_DELETE;
    finding.access.size = size;
    if (starts_live_block(pointer) && family_at(pointer) == FAMILY_NEW) {
        finding.block = block_facts(block_holding(pointer));
        report_finding(&finding);
    }
    thread_leave(false);
}
