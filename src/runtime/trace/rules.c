#include "runtime/trace/rules.h"

#include "runtime/trace/modules.h"
#include "runtime/trace/store.h"

struct table rules_by_pc;
_Atomic uint64_t rules_generation;
static struct table functions_by_pc;

/* Far from any distance between two addresses, as a generation is added to those. */
#define GENERATION_STEP 0xD1B54A32D192ED03

uint64_t rules_learn(uintptr_t pc)
{
    uintptr_t function = 0;
    struct rule rule = arch_learn_rule(pc, &function);
    uint64_t packed = rule_pack(rule);
    lock_acquire(&trace_writer_lock);
    if (rule.kind != RULE_UNKNOWN && module_watch(pc)) {
        table_set(&rules_by_pc, pc, packed);
        table_set(&functions_by_pc, pc, function);
    }
    lock_release(&trace_writer_lock);
    return packed;
}

uintptr_t rules_function_of(uintptr_t pc)
{
    uintptr_t function = table_get(&functions_by_pc, pc);
    return function != 0 ? function : pc;
}

void rules_mark(uintptr_t pc, uint64_t mark)
{
    uint64_t packed = table_get(&rules_by_pc, pc);
    if (packed != 0 && !(packed & mark) && table_set(&rules_by_pc, pc, packed | mark))
        rules_generation += GENERATION_STEP;
}

void rules_forget(struct range code)
{
    table_forget(&rules_by_pc, code);
    table_forget(&functions_by_pc, code);
    rules_generation += GENERATION_STEP;
}
