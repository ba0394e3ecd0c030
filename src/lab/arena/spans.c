#include "lab/arena/spans.h"

_Static_assert(sizeof(struct span) <= RECORD_BYTES, "a span is kept in a record");

static struct span *add(struct arena *arena, struct span value)
{
    struct span *span = records_take(&arena->records);
    *span = value;
    if (span->before != NULL)
        span->before->after = span;
    if (span->after != NULL)
        span->after->before = span;
    tree_insert(&arena->spans, &span->node);
    return span;
}

void spans_start(struct arena *arena)
{
    add(arena, (struct span){.node.key = arena->space.start, .end = arena->space.end});
}

struct span *spans_at(const struct arena *arena, uintptr_t address)
{
    if (!range_holds(arena->space, address))
        return NULL;
    return (struct span *)tree_last_up_to(arena->spans, address);
}

/* Returns the upper part. */
static struct span *split(struct arena *arena, struct span *span, uintptr_t at)
{
    struct span upper = *span;
    upper.node.key = at;
    upper.before = span;
    span->end = at;
    return add(arena, upper);
}

static void swallow_next(struct arena *arena, struct span *span)
{
    struct span *next = span->after;
    span->end = next->end;
    span->after = next->after;
    if (span->after != NULL)
        span->after->before = span;
    tree_remove(&arena->spans, &next->node);
    records_give(&arena->records, next);
}

struct span *spans_claim(struct arena *arena, struct range bytes)
{
    struct span *span = spans_at(arena, bytes.start);
    if (span->node.key < bytes.start)
        span = split(arena, span, bytes.start);
    while (span->after != NULL && span->after->end <= bytes.end)
        swallow_next(arena, span);
    if (span->end > bytes.end)
        split(arena, span, bytes.end);
    else if (span->after != NULL)
        span->end = span->after->node.key = bytes.end;
    return span;
}
