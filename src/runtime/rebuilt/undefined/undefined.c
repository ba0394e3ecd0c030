#include "runtime/rebuilt/undefined/undefined.h"

#include "base/options.h"
#include "base/thread.h"
#include "protocol/declarations.h"
#include "protocol/suppressions.h"
#include "runtime/rebuilt/callback.h"
#include "runtime/report/report.h"
#include "runtime/variables/allocas.h"

#include <unistd.h>

_Atomic uintptr_t undefined_told[UNDEFINED_TOLD_SLOTS];

/* A value that was never set is the fill, a huge number, and whatever comes of it is that mistake
 * again. */
static bool is_wanted(void)
{
    return options.undefined != UNDEFINED_OFF && !report_has_met_unset();
}

void undefined_arithmetic(uintptr_t left, uintptr_t right, uintptr_t word, uintptr_t pc)
{
    struct finding finding = {
        .evidence = EVIDENCE_OPERATION,
        .warning = options.undefined == UNDEFINED_WARN,
        .arithmetic = {pc, (int64_t)left, (int64_t)right, {.word = (uint32_t)word}},
    };
    finding.kind = arithmetic_kind(&finding.arithmetic);
    /* A suppression looks at the whole stack, so it may spare one caller and not the next. */
    if (!is_wanted() || !suppressions_exist(finding.kind))
        *undefined_told_slot(pc) = pc;
    if (is_wanted())
        report_finding(&finding);
}

/* Any use of an array with no elements is an error, whose report also gives the cause. So the
 * warning is only for a program that reaches its end without one. */
enum { EMPTY_ARRAYS_KEPT = 16 };
static struct empty_array {
    struct variable_facts variable;
    struct length_facts length;
    pid_t process;
} empty_arrays[EMPTY_ARRAYS_KEPT];
static _Atomic size_t empty_array_count;

static void report_empty_array(const struct empty_array *array)
{
    report_finding(&(struct finding){.kind = KIND_BAD_ARRAY_LENGTH,
                                     .evidence = EVIDENCE_SCAN,
                                     .warning = options.undefined == UNDEFINED_WARN,
                                     .variable = array->variable,
                                     .length = array->length});
}

void __heapguard_array_length(ptrdiff_t length, const struct rebuilt_local *local)
{
    uintptr_t pc = CALLING_PC();
    if (length > 0 || !is_wanted() || atomic_exchange(undefined_told_slot(pc), pc) == pc)
        return;
    bool was_busy = thread_enter();
    struct caller caller = CALLER();
    struct empty_array array = {
        variable_of_local(local), {length, trace_capture(&caller)}, getpid()};
    thread_leave(was_busy);
    array.variable.extent = EXTENT_VARIABLE_LENGTH;
    array.variable.pc = pc;
    size_t place = options.undefined == UNDEFINED_WARN ? empty_array_count++ : EMPTY_ARRAYS_KEPT;
    if (place < EMPTY_ARRAYS_KEPT)
        empty_arrays[place] = array;
    else
        report_empty_array(&array);
}

__attribute__((destructor)) static void report_empty_arrays(void)
{
    for (size_t i = 0; i < min_size(empty_array_count, EMPTY_ARRAYS_KEPT); i++)
        if (empty_arrays[i].process == getpid())
            report_empty_array(&empty_arrays[i]);
}
