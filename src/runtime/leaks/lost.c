#include "runtime/leaks/lost.h"

#include "base/pages.h"
#include "runtime/leaks/history.h"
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

/* Every holder that was counted has been seen to go, or lies in a block that is lost too. */
static bool is_complete(const struct history *history)
{
    if (history == NULL || history->incomplete || history->in_flight || history->in_use)
        return false;
    const int32_t *holders = history->holders;
    return holders[HOLDER_VARIABLE] == 0 && holders[HOLDER_STATIC] == 0 &&
           holders[HOLDER_INTERIOR] == 0 &&
           holders[HOLDER_HEAP] <= (history->closed ? 0 : history->lost_holders);
}

struct loss lost_where(struct target target)
{
    const struct history *history = history_of(target.number);
    if (!is_complete(history) || history->last.cause == LOSS_UNKNOWN)
        return (struct loss){0};
    struct loss loss = {history->last, .was_in_structure = history->was_in_structure,
                        .was_given_to_thread = history->was_given_to_thread};
    if (history->unlinked.cause != LOSS_UNKNOWN) {
        loss.drop = history->unlinked;
        loss.cursor = history->last;
    }
    if (history->holders[HOLDER_HEAP] < 0)
        loss.certainty =
            history->was_copied_unseen || history->closed ? LOSS_DOUBTFUL : LOSS_LAST_SEEN;
    return loss;
}

static bool count_lost_holder(struct marker *marker, struct target found)
{
    (void)marker;
    struct history *history = *found.mark == MARK_UNREACHED ? history_of(found.number) : NULL;
    if (history != NULL)
        history->lost_holders++;
    return false;
}

static void scan_if_unreached(struct target target, void *marker)
{
    if (*target.mark == MARK_UNREACHED)
        marker_scan_block(marker, target);
}

/* The first of a cycle to be judged becomes its head. One that we know too little of may have been
 * the last to be held, so those come first; then those that were let go, from the latest. */
static uint32_t rank_of(struct target target)
{
    enum { MOST = (1 << 30) - 1 };
    const struct history *history = history_of(target.number);
    uint32_t age = target.number < MOST ? target.number : MOST;
    if (!is_complete(history))
        return age;
    return history->last.cause != LOSS_UNKNOWN ? 2U * MOST - history->time : 2U * MOST + age;
}

struct suspect {
    uintptr_t address;
    uint32_t rank;
};

static void add_suspect(struct target target, void *argument)
{
    struct suspect **next = argument;
    if (*target.mark == MARK_UNREACHED)
        *(*next)++ = (struct suspect){target.bytes.start, rank_of(target)};
}

/* By one byte of the rank at a time, as qsort would allocate. */
static void sort_by_rank(struct suspect *suspects, struct suspect *spare, size_t count)
{
    for (unsigned shift = 0; shift < 32; shift += 8) {
        size_t places[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < count; i++)
            places[(uint8_t)(suspects[i].rank >> shift) + 1]++;
        for (size_t digit = 1; digit <= UINT8_MAX; digit++)
            places[digit] += places[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[places[(uint8_t)(suspects[i].rank >> shift)]++] = suspects[i];
        struct suspect *sorted = spare;
        spare = suspects;
        suspects = sorted;
    }
}

/* The block that the search for those lost with it started from. */
static struct target head;

static bool claim_lost_with(struct marker *marker, struct target found)
{
    (void)marker;
    bool new = *found.mark == MARK_UNREACHED;
    if (new || (*found.mark == MARK_LOST && found.mark != head.mark))
        *found.mark = MARK_LOST_WITH;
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
    struct marker counter = *marker;
    counter.claim = count_lost_holder;
    counter.step = sizeof(uintptr_t);
    targets_each(scan_if_unreached, &counter);

    size_t count = marker->unreached;
    struct suspect *suspects = pages_map(2 * count * sizeof *suspects);
    marker->claim = claim_lost_with;
    if (suspects == NULL) {
        targets_each(judge, marker);
        return;
    }
    targets_each(add_suspect, &(struct suspect *){suspects});
    sort_by_rank(suspects, suspects + count, count);
    for (size_t i = 0; i < count; i++)
        judge(target_at(suspects[i].address), marker);
    pages_unmap(suspects, 2 * count * sizeof *suspects);
}
