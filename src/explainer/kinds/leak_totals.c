#include "explainer/kinds/leak_totals.h"

#include "explainer/evidence/lost.h"
#include "explainer/support/allocate.h"

#include <stdlib.h>

bool stacks_lead_alike(const struct stack *a, const struct stack *b)
{
    return a == NULL || b == NULL ? a == b : location_same_line(lead_of(a), lead_of(b));
}

static void add_share(struct shares *shares, struct share more)
{
    if (more.blocks == 0)
        return;
    struct share *share = shares->each;
    while (share < shares->each + shares->count && !stacks_lead_alike(share->stack, more.stack))
        share++;
    shares->count += share == shares->each + shares->count;
    *share = (struct share){more.stack, share->blocks + more.blocks, share->bytes + more.bytes};
}

static void add_to_total(struct leak_total *total, const struct diagnosis *diagnosis)
{
    const struct leak_facts *leak = &diagnosis->finding->leak;
    total->whole.blocks += leak->blocks;
    total->whole.bytes += leak->bytes;
    total->whole.head_blocks += leak->head_blocks;
    total->whole.head_bytes += leak->head_bytes;
    total->whole.reachable_blocks += leak->reachable_blocks;
    total->unplaced_blocks += lost_of(diagnosis) == NULL ? leak->head_blocks : 0;
    add_share(&total->heads, (struct share){diagnosis->alloc, leak->head_blocks, leak->head_bytes});
    add_share(&total->hanging, (struct share){diagnosis->alloc, leak->blocks - leak->head_blocks,
                                              leak->bytes - leak->head_bytes});
}

static int largest_first(const void *left, const void *right)
{
    const struct share *a = left;
    const struct share *b = right;
    return (a->bytes < b->bytes) - (a->bytes > b->bytes);
}

struct leak_total leak_total_of(const struct diagnosis *diagnosis)
{
    size_t count = 1;
    for (const struct diagnosis *each = diagnosis->hanging; each != NULL; each = each->next_hanging)
        count++;
    struct leak_total total = {.heads.each = allocate(count, sizeof(struct share)),
                               .hanging.each = allocate(count, sizeof(struct share))};
    add_to_total(&total, diagnosis);
    for (const struct diagnosis *each = diagnosis->hanging; each != NULL; each = each->next_hanging)
        add_to_total(&total, each);
    qsort(total.heads.each, total.heads.count, sizeof(struct share), largest_first);
    qsort(total.hanging.each, total.hanging.count, sizeof(struct share), largest_first);
    return total;
}
