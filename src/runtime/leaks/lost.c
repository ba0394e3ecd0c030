#include "runtime/leaks/lost.h"

#include "base/pages.h"
#include "runtime/leaks/groups.h"
#include "runtime/report/report.h"
#include "runtime/trace/modules.h"

/* What a library loses while it starts up, no program can free. */
static bool was_lost_at_start_up(struct target target)
{
    struct stack stack = trace_stack(target.stack);
    for (size_t i = 0; i < stack.count; i++)
        if (range_holds(module_loader(), stack.pcs[i]))
            return module_first_user_frame(target.stack) == 0;
    return false;
}

/* Nor what a library loses when a later step of the same call finds no memory, as setlocale does.
 */
static bool was_lost_by_a_failing_library(struct target target)
{
    stack_id failed_id = report_last_failure().stack;
    uintptr_t call = failed_id != STACK_NONE ? module_first_user_frame(failed_id) : 0;
    if (call == 0 || call != module_first_user_frame(target.stack))
        return false;
    /* Both stacks hold `call`, which ends the loop. */
    const uintptr_t *failed = trace_stack(failed_id).pcs, *lost = trace_stack(target.stack).pcs;
    for (; *failed == *lost; failed++, lost++)
        if (*lost == call)
            return false;
    return true;
}

/* Nor a string that gdb has allocated for a call. It returns to an address on the stack. */
static bool was_made_by_a_debugger(struct target target)
{
    struct module module;
    uintptr_t allocator = target_allocator(target);
    return allocator != 0 && !module_find(allocator, target.stack, &module);
}

struct suspect {
    uintptr_t address;
    uint32_t number;
};

static void add_suspect(struct target target, void *argument)
{
    struct suspect **next = argument;
    if (*target.mark == MARK_UNREACHED)
        *(*next)++ = (struct suspect){target.bytes.start, target.number};
}

/* By one byte of the number at a time, as qsort would allocate. */
static void sort_oldest_first(struct suspect *suspects, struct suspect *spare, size_t count)
{
    for (unsigned shift = 0; shift < 32; shift += 8) {
        size_t places[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < count; i++)
            places[(uint8_t)(suspects[i].number >> shift) + 1]++;
        for (size_t digit = 1; digit <= UINT8_MAX; digit++)
            places[digit] += places[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[places[(uint8_t)(suspects[i].number >> shift)]++] = suspects[i];
        struct suspect *sorted = spare;
        spare = suspects;
        suspects = sorted;
    }
}

/* The block that the search for those lost with it started from. */
static struct target head;

static bool claim_lost_with(struct marker *marker, struct target found)
{
    bool new = *found.mark == MARK_UNREACHED;
    if (new || (*found.mark == MARK_LOST && found.mark != head.mark)) {
        *found.mark = MARK_LOST_WITH;
        groups_note_lost_with(found.stack, marker->from.stack, head.stack);
    }
    return new;
}

static void judge(struct target target, void *marker)
{
    if (*target.mark != MARK_UNREACHED || was_lost_at_start_up(target) ||
        was_lost_by_a_failing_library(target) || was_made_by_a_debugger(target))
        return;
    *target.mark = MARK_LOST;
    head = target;
    marker_scan_block(marker, target);
}

void lost_sort_out(struct marker *marker)
{
    size_t count = marker->unreached;
    struct suspect *suspects = pages_map(2 * count * sizeof *suspects);
    marker->claim = claim_lost_with;
    if (suspects == NULL) {
        targets_each(judge, marker);
        return;
    }
    targets_each(add_suspect, &(struct suspect *){suspects});
    sort_oldest_first(suspects, suspects + count, count);
    for (size_t i = 0; i < count; i++)
        judge(target_at(suspects[i].address), marker);
    pages_unmap(suspects, 2 * count * sizeof *suspects);
}
