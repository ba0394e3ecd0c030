/* What libunwind worked out for each return address, remembered. */
#pragma once

#include "arch/arch.h"
#include "runtime/trace/table.h"

extern HIDDEN struct table rules_by_pc;

/* Changes with any rule: whatever was derived from the rules is then stale. */
extern HIDDEN _Atomic uint64_t rules_generation;

uint64_t rules_learn(uintptr_t pc);

/* For RULE_PROLIFIC, see thrift.h. */
enum { RULE_PROLIFIC = 1 << 8, RULE_SAVED_FP_SHIFT = 16, RULE_OFFSET_SHIFT = 32 };

/* The rule of an ordinary frame with a frame pointer, as all are at -O0. */
#define RULE_OF_FRAME_POINTER                                                                      \
    (RULE_FROM_FP | 2 * sizeof(uintptr_t) << RULE_SAVED_FP_SHIFT |                                 \
     2 * sizeof(uintptr_t) << RULE_OFFSET_SHIFT)

/* A rule, packed in a word. */
INLINE uint64_t rule_for(uintptr_t pc)
{
    uint64_t packed = table_get(&rules_by_pc, pc);
    return LIKELY(packed != 0) ? packed : rules_learn(pc);
}

INLINE struct rule rule_unpack(uint64_t packed)
{
    return (struct rule){(enum rule_kind)(uint8_t)packed, (uint32_t)(packed >> RULE_OFFSET_SHIFT),
                         (uint16_t)(packed >> RULE_SAVED_FP_SHIFT)};
}

/* Hold trace_writer_lock for these. */
void rules_mark_prolific(uintptr_t pc);
void rules_forget(struct range code);
