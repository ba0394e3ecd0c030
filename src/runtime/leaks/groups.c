#include "runtime/leaks/groups.h"

#include "base/pages.h"
#include "runtime/report/report.h"
#include "runtime/trace/table.h"

#include <stdlib.h>

/* By stack plus one, as STACK_NONE is 0. Only a thread that holds the world uses them. */
static struct table holders, positions;

struct gathering {
    struct groups *groups;
    bool reachable_too, failed;
};

void groups_note_holder(stack_id held, stack_id holder)
{
    /* In a list, every node but the first is held by its own kind, which says little. */
    if (held != holder || table_get(&holders, held + 1) == 0)
        table_set(&holders, held + 1, holder);
}

static bool is_leak(const struct gathering *gathering, struct target target)
{
    if (*target.mark == MARK_REACHED || *target.mark == MARK_OPEN_FILE)
        return gathering->reachable_too;
    return *target.mark == MARK_LOST || *target.mark == MARK_LOST_WITH;
}

static void assign_position(struct target target, void *argument)
{
    struct gathering *gathering = argument;
    if (is_leak(gathering, target) && table_get(&positions, target.stack + 1) == 0)
        gathering->failed |= !table_set(&positions, target.stack + 1, ++gathering->groups->count);
}

static void add_block(struct target target, void *argument)
{
    struct gathering *gathering = argument;
    if (!is_leak(gathering, target))
        return;
    struct finding *finding =
        &gathering->groups->findings[table_get(&positions, target.stack + 1) - 1];
    struct leak_facts *leak = &finding->leak;
    struct block_facts facts = target_facts(target);
    if (leak->blocks == 0 || facts.number < finding->block.number)
        finding->block = facts;
    finding->kind = KIND_LEAK;
    finding->evidence = EVIDENCE_SCAN;
    leak->blocks++;
    leak->bytes += facts.size;
    leak->reachable_blocks += *target.mark == MARK_REACHED || *target.mark == MARK_OPEN_FILE;
    leak->open_file |= *target.mark == MARK_OPEN_FILE;
    if (*target.mark == MARK_LOST_WITH && leak->indirect_blocks++ == 0)
        leak->holder_stack = (stack_id)table_get(&holders, target.stack + 1);
    gathering->groups->blocks++;
    target_excuse(target);
}

bool groups_gather(struct groups *groups, bool reachable_too)
{
    struct gathering gathering = {groups, reachable_too, false};
    targets_each(assign_position, &gathering);
    if (groups->count > 0 && !gathering.failed)
        groups->findings = pages_map(groups->count * sizeof *groups->findings);
    if (groups->findings != NULL)
        targets_each(add_block, &gathering);
    table_forget(&positions, (struct range){0, UINTPTR_MAX});
    table_forget(&holders, (struct range){0, UINTPTR_MAX});
    return groups->count == 0 || groups->findings != NULL;
}

static int largest_first(const void *left, const void *right)
{
    const struct finding *a = left;
    const struct finding *b = right;
    if (a->leak.bytes != b->leak.bytes)
        return a->leak.bytes > b->leak.bytes ? -1 : 1;
    return (a->block.number > b->block.number) - (a->block.number < b->block.number);
}

void groups_report(struct groups *groups)
{
    if (groups->findings == NULL)
        return;
    qsort(groups->findings, groups->count, sizeof *groups->findings, largest_first);
    report_leaks(groups->findings, groups->count);
    pages_unmap(groups->findings, groups->count * sizeof *groups->findings);
}
