/* What libunwind worked out for each return address, remembered. */
#pragma once

#include "arch/arch.h"
#include "runtime/trace/table.h"

extern HIDDEN struct table rules_by_pc;

/* Changes with any rule: whatever was derived from the rules is then stale. */
extern HIDDEN _Atomic uint64_t rules_generation;

uint64_t rules_learn(uintptr_t pc);

/* For the two marks, see trimming.h. */
enum {
    RULE_FINAL = 1 << 6,
    RULE_RECURSIVE = 1 << 7,
    RULE_SAVED_FP_SHIFT = 8,
    RULE_SAVED_PC_SHIFT = 16,
    RULE_OFFSET_SHIFT = RULE_SAVED_PC_SHIFT + RULE_DISTANCE_BITS,
};

/* A rule, packed in a word. */
INLINE uint64_t rule_for(uintptr_t pc)
{
    uint64_t packed = table_get(&rules_by_pc, pc);
    return LIKELY(packed != 0) ? packed : rules_learn(pc);
}

INLINE uint64_t rule_pack(struct rule rule)
{
    return rule.kind | (uint64_t)rule.saved_fp << RULE_SAVED_FP_SHIFT |
           (uint64_t)rule.saved_pc << RULE_SAVED_PC_SHIFT |
           (uint64_t)rule.offset << RULE_OFFSET_SHIFT;
}

INLINE struct rule rule_unpack(uint64_t packed)
{
    return (struct rule){(enum rule_kind)(packed % RULE_FINAL),
                         (uint32_t)(packed >> RULE_OFFSET_SHIFT),
                         (uint32_t)(packed >> RULE_SAVED_PC_SHIFT) % (1U << RULE_DISTANCE_BITS),
                         (uint8_t)(packed >> RULE_SAVED_FP_SHIFT)};
}

/* Hold trace_writer_lock for these. */
uintptr_t rules_function_of(uintptr_t pc);
void rules_mark(uintptr_t pc, uint64_t mark);
void rules_forget(struct range code);
