/* Where rebuilt code comes with an overflow or a bad shift. A hash function may do so millions of
 * times, so a repeat is known here. See arch/preserving.h for what this file may not do. */
#include "protocol/arithmetic.h"
#include "base/options.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/rebuilt/undefined/undefined.h"
#include "runtime/report/report.h"

INLINE void tell(struct arithmetic_facts facts)
{
    if (*undefined_told_slot(facts.pc) != facts.pc)
        preserving_call((uintptr_t)facts.left, (uintptr_t)facts.right, facts.what.word, facts.pc,
                        undefined_arithmetic);
}

PRESERVES_REGISTERS void __heapguard_bad_arithmetic(int64_t left, int64_t right, size_t word)
{
    struct arithmetic_facts facts = {CALLING_PC(), left, right, {.word = (uint32_t)word}};
    if (!(facts.what.flags & ARITHMETIC_HELD) || options.undefined != UNDEFINED_WARN)
        tell(facts);
    else if (report_held_arithmetic.pc == 0)
        report_held_arithmetic = facts;
}

PRESERVES_REGISTERS void __heapguard_arithmetic_passed(void)
{
    struct arithmetic_facts facts = report_held_arithmetic;
    report_held_arithmetic.pc = 0;
    if (facts.pc != 0)
        tell(facts);
}
