#include "runtime/leaks/groups.h"

#include "base/pages.h"
#include "runtime/report/report.h"
#include "runtime/trace/table.h"

#include <stdlib.h>

/* By stack plus one, as STACK_NONE is 0. Only the thread on the report stack uses them. */
static struct table holders, anchors, positions;

struct gathering {
    struct groups *groups;
    bool reachable_too, failed;
};

/* An anchor is a step towards the block that these hang from, again as a stack plus one. */
void groups_note_lost_with(stack_id held, stack_id holder, stack_id head)
{
    /* In a list, every node but the first is held by its own kind, which says little. */
    if (held != holder || table_get(&holders, held + 1) == 0)
        table_set(&holders, held + 1, holder);
    table_set(&anchors, held + 1, head + 1);
}

void groups_note_reached_with(stack_id held, stack_id holder)
{
    if (table_get(&anchors, held + 1) == 0)
        table_set(&anchors, held + 1, holder + 1);
}

static bool is_reachable(struct target target)
{
    return *target.mark == MARK_REACHED || *target.mark == MARK_REACHED_WITH ||
           *target.mark == MARK_OPEN_FILE;
}

static bool is_leak(const struct gathering *gathering, struct target target)
{
    if (is_reachable(target))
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
    bool is_head = *target.mark != MARK_LOST_WITH && *target.mark != MARK_REACHED_WITH;
    bool has_head = leak->head_blocks > 0;
    /* The example is the oldest head, if there is one. */
    if (leak->blocks == 0 || (is_head == has_head ? facts.number < finding->block.number : is_head))
        finding->block = facts;
    leak->head_blocks += is_head;
    leak->head_bytes += is_head ? facts.size : 0;
    finding->kind = KIND_LEAK;
    finding->evidence = EVIDENCE_SCAN;
    leak->blocks++;
    leak->bytes += facts.size;
    leak->reachable_blocks += is_reachable(target);
    leak->open_file |= *target.mark == MARK_OPEN_FILE;
    if (*target.mark == MARK_LOST_WITH && leak->indirect_blocks++ == 0)
        leak->holder_stack = (stack_id)table_get(&holders, target.stack + 1);
    gathering->groups->blocks++;
    target_excuse(target);
}

static const struct finding *finding_at(const struct groups *groups, uint64_t key)
{
    uint64_t position = key != 0 ? table_get(&positions, key) : 0;
    return position != 0 ? &groups->findings[position - 1] : NULL;
}

static void find_root(const struct groups *groups, struct finding *finding)
{
    const struct finding *root = finding;
    for (size_t steps = 0; root != NULL && root->leak.head_blocks == 0 && steps < groups->count;
         steps++)
        root = root->leak.hangs_from != 0
                   ? &groups->findings[root->leak.hangs_from - 1]
                   : finding_at(groups, table_get(&anchors, root->block.alloc_stack + 1));
    if (root != NULL && root != finding && root->leak.head_blocks > 0)
        finding->leak.hangs_from = (size_t)(root - groups->findings) + 1;
}

static void forget_all(struct table *table)
{
    table_forget(table, (struct range){0, UINTPTR_MAX});
}

bool groups_gather(struct groups *groups, bool reachable_too)
{
    struct gathering gathering = {groups, reachable_too, false};
    targets_each(assign_position, &gathering);
    if (groups->count > 0 && !gathering.failed)
        groups->findings = pages_map(groups->count * sizeof *groups->findings);
    if (groups->findings != NULL)
        targets_each(add_block, &gathering);
    else
        forget_all(&anchors);
    forget_all(&positions);
    forget_all(&holders);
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

void groups_order(struct groups *groups)
{
    if (groups->findings == NULL)
        return;
    qsort(groups->findings, groups->count, sizeof *groups->findings, largest_first);
    for (size_t i = 0; i < groups->count; i++)
        table_set(&positions, groups->findings[i].block.alloc_stack + 1, i + 1);
    for (size_t i = 0; i < groups->count; i++)
        find_root(groups, &groups->findings[i]);
    forget_all(&positions);
    forget_all(&anchors);
}

void groups_report(struct groups *groups)
{
    if (groups->findings == NULL)
        return;
    report_leaks(groups->findings, groups->count);
    pages_unmap(groups->findings, groups->count * sizeof *groups->findings);
}
