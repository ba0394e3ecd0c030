#include "runtime/trace/rules.h"

#include "runtime/trace/modules.h"
#include "runtime/trace/store.h"

struct table rules_by_pc;
_Atomic uint32_t rules_generation;

uint64_t rules_learn(uintptr_t pc)
{
    struct rule rule = arch_learn_rule(pc);
    uint64_t packed = rule.kind | (uint64_t)rule.saved_fp << RULE_SAVED_FP_SHIFT |
                      (uint64_t)rule.offset << RULE_OFFSET_SHIFT;
    lock_take(&trace_writer_lock);
    if (rule.kind != RULE_UNKNOWN && module_watch(pc))
        table_set(&rules_by_pc, pc, packed);
    lock_release(&trace_writer_lock);
    return packed;
}

void rules_forget(struct range code)
{
    table_forget(&rules_by_pc, code);
    rules_generation++;
}
