#include "runtime/leaks/groups.h"

#include "base/pages.h"
#include "runtime/leaks/lost.h"
#include "runtime/report/report.h"
#include "runtime/trace/table.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 16 };

/* By a group's key: that of another, which is a step towards the blocks that it hangs from; and its
 * place among the findings, from 1. Only the thread on the report stack uses them. */
static struct table anchors, positions;

static const struct loss unknown_loss;

struct gathering {
    struct marker marker; /* first, so that `claim` can find the rest */
    struct groups *groups;
    bool failed;
    stack_id head; /* the stack of the lost block that is being followed */
    struct loss loss;
};

static uint64_t key_of(stack_id stack, const struct loss *loss)
{
    uint64_t place =
        (uintptr_t)loss->drop.site ^ (uint64_t)loss->drop.stack << 40 ^ loss->certainty;
    return mix(place + 1, 0x9E3779B97F4A7C15) << (STACK_ID_BITS + 1) | (stack + 1);
}

static uint64_t key_of_finding(const struct finding *finding)
{
    return key_of(finding->block.alloc_stack, &finding->leak.loss);
}

void groups_note_reached_with(stack_id held, stack_id holder)
{
    if (table_get(&anchors, key_of(held, &unknown_loss)) == 0)
        table_set(&anchors, key_of(held, &unknown_loss), key_of(holder, &unknown_loss));
}

static void release(struct groups *groups)
{
    if (groups->findings != NULL)
        pages_unmap(groups->findings, groups->capacity * sizeof *groups->findings);
    groups->findings = NULL;
}

static bool make_room(struct groups *groups)
{
    if (groups->count < groups->capacity)
        return true;
    size_t capacity = max_size(2 * groups->capacity, FIRST_CAPACITY);
    struct finding *findings = pages_map(capacity * sizeof *findings);
    if (findings == NULL)
        return false;
    if (groups->count > 0)
        memcpy(findings, groups->findings, groups->count * sizeof *findings);
    release(groups);
    groups->findings = findings;
    groups->capacity = capacity;
    return true;
}

/* NULL if there is no memory. */
static struct finding *finding_for(struct groups *groups, uint64_t key)
{
    if (table_get(&positions, key) == 0 &&
        !(make_room(groups) && table_set(&positions, key, ++groups->count)))
        return NULL;
    return &groups->findings[table_get(&positions, key) - 1];
}

static bool is_reachable(struct target target)
{
    return *target.mark == MARK_REACHED || *target.mark == MARK_REACHED_WITH ||
           *target.mark == MARK_OPEN_FILE;
}

static void add_block(struct gathering *gathering, struct target target)
{
    struct finding *finding =
        gathering->failed ? NULL
                          : finding_for(gathering->groups, key_of(target.stack, &gathering->loss));
    gathering->failed = finding == NULL;
    if (finding == NULL)
        return;
    struct leak_facts *leak = &finding->leak;
    struct block_facts facts = target_facts(target);
    bool is_head = *target.mark != MARK_LOST_WITH && *target.mark != MARK_REACHED_WITH;
    bool has_head = leak->head_blocks > 0;
    /* The example is the oldest head, if there is one. */
    if (leak->blocks == 0 ||
        (is_head == has_head ? facts.number < finding->block.number : is_head)) {
        finding->block = facts;
        leak->loss = gathering->loss;
    }
    leak->head_blocks += is_head;
    leak->head_bytes += is_head ? facts.size : 0;
    finding->kind = KIND_LEAK;
    finding->evidence = EVIDENCE_SCAN;
    leak->blocks++;
    leak->bytes += facts.size;
    leak->reachable_blocks += is_reachable(target);
    leak->open_file |= *target.mark == MARK_OPEN_FILE;
    leak->indirect_blocks += *target.mark == MARK_LOST_WITH;
    /* In a list, every node but the first is held by its own kind, which says little. */
    stack_id holder = gathering->marker.from.stack;
    if (*target.mark == MARK_LOST_WITH && (holder != target.stack || leak->holder_stack == 0))
        leak->holder_stack = holder;
    gathering->groups->blocks++;
}

static bool claim_with_head(struct marker *marker, struct target found)
{
    struct gathering *gathering = (struct gathering *)marker;
    if (*found.mark != MARK_LOST_WITH)
        return false;
    add_block(gathering, found);
    table_set(&anchors, key_of(found.stack, &gathering->loss),
              key_of(gathering->head, &gathering->loss));
    *found.mark = MARK_GATHERED;
    return true;
}

static void add_if_lost(struct target target, void *argument)
{
    struct gathering *gathering = argument;
    if (*target.mark != MARK_LOST)
        return;
    gathering->head = target.stack;
    gathering->loss = lost_where(target);
    add_block(gathering, target);
    *target.mark = MARK_GATHERED;
    marker_scan_block(&gathering->marker, target);
}

static void add_if_reachable(struct target target, void *argument)
{
    struct gathering *gathering = argument;
    if (!is_reachable(target))
        return;
    gathering->loss = unknown_loss;
    add_block(gathering, target);
    *target.mark = MARK_GATHERED;
}

static void excuse_if_gathered(struct target target, void *unused)
{
    (void)unused;
    if (*target.mark == MARK_GATHERED)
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
                   : finding_at(groups, table_get(&anchors, key_of_finding(root)));
    if (root != NULL && root != finding && root->leak.head_blocks > 0)
        finding->leak.hangs_from = (size_t)(root - groups->findings) + 1;
}

static void forget_all(struct table *table)
{
    table_forget(table, (struct range){0, UINTPTR_MAX});
}

bool groups_gather(struct groups *groups, struct marker *marker, bool reachable_too)
{
    struct gathering gathering = {.marker = *marker, .groups = groups};
    gathering.marker.claim = claim_with_head;
    if (marker->unreached > 0)
        targets_each(add_if_lost, &gathering);
    if (reachable_too)
        targets_each(add_if_reachable, &gathering);
    forget_all(&positions);
    if (gathering.failed) {
        release(groups);
        *groups = (struct groups){0};
    }
    if (groups->count > 0)
        targets_each(excuse_if_gathered, NULL);
    else
        forget_all(&anchors);
    return !gathering.failed;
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
        table_set(&positions, key_of_finding(&groups->findings[i]), i + 1);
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
    release(groups);
}
