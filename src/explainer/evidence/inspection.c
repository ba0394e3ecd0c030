#include "explainer/evidence/inspection.h"

#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "guards/canary.h"

#include <limits.h>

static bool canary_is_broken(uintptr_t start, uintptr_t end, uint64_t key)
{
    for (uintptr_t at = start; at < end && memory_byte(at) >= 0; at++)
        if (memory_byte(at) != (unsigned char)pattern_at(canary_word(key), at))
            return true;
    return false;
}

bool diagnosis_string_was_overrun(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    if (finding->evidence != EVIDENCE_STRING || finding->kind != KIND_HEAP_OVERFLOW)
        return false;
    /* No byte of a canary is ASCII. */
    int outside = memory_byte(finding->block.address + finding->block.size);
    return outside >= 0 && outside <= SCHAR_MAX;
}

bool diagnosis_start_was_overrun(const struct diagnosis *diagnosis)
{
    const struct finding *finding = diagnosis->finding;
    uintptr_t start = finding->block.address;
    return finding->kind == KIND_HEAP_UNDERFLOW && !finding_is_later(finding) &&
           finding->access.type == ACCESS_READ && !finding->block.is_foreign &&
           canary_is_broken(start - 1, start, canary_front_key(question.block_key));
}

bool diagnosis_fence_came_late(const struct diagnosis *diagnosis)
{
    enum { SURELY_CANARY = 16 }; /* a block's room ends at a multiple of this */
    const struct finding *finding = diagnosis->finding;
    uintptr_t end = finding->block.address + finding->block.size;
    return finding->evidence == EVIDENCE_FAULT && finding->kind == KIND_HEAP_OVERFLOW &&
           !finding->block.is_foreign &&
           canary_is_broken(end, align_up(end, SURELY_CANARY), question.block_key);
}

bool diagnosis_stack_holds(const struct diagnosis *diagnosis, uintptr_t address)
{
    const struct backtrace *stack = diagnosis->fault != NULL ? diagnosis->fault->backtrace : NULL;
    /* Frames that follow each other, with no signal between, are on one stack. */
    for (size_t i = 0; stack != NULL && i < stack->raw.count && i + 1 < KEPT_FRAMES; i++) {
        const struct frame *frame = &stack->frames[i];
        bool ends_here = i + 1 == stack->raw.count;
        if (frame->cfa != 0 && (ends_here || !frame[1].interrupted) &&
            range_holds((struct range){frame->sp, frame->cfa}, address))
            return true;
    }
    struct variable_facts variable;
    return range_holds(question.stack, address) ||
           (memory_variable(address, &variable) && variable.storage == STORAGE_LOCAL);
}
