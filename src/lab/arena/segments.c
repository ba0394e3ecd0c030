#include "lab/arena/segments.h"

_Static_assert(sizeof(struct segment) <= RECORD_BYTES, "a span is kept in a record");

static struct segment *add(struct arena *arena, struct segment value)
{
    struct segment *segment = records_allocate(&arena->records);
    *segment = value;
    if (segment->before != NULL)
        segment->before->after = segment;
    if (segment->after != NULL)
        segment->after->before = segment;
    tree_insert(&arena->segments, &segment->node);
    return segment;
}

void segments_start(struct arena *arena)
{
    add(arena, (struct segment){.node.key = arena->space.start, .end = arena->space.end});
}

struct segment *segments_at(const struct arena *arena, uintptr_t address)
{
    if (!range_holds(arena->space, address))
        return NULL;
    return (struct segment *)tree_last_up_to(arena->segments, address);
}

/* Returns the upper part. */
static struct segment *split(struct arena *arena, struct segment *segment, uintptr_t at)
{
    struct segment upper = *segment;
    upper.node.key = at;
    upper.before = segment;
    segment->end = at;
    return add(arena, upper);
}

static void merge_next(struct arena *arena, struct segment *segment)
{
    struct segment *next = segment->after;
    segment->end = next->end;
    segment->after = next->after;
    if (segment->after != NULL)
        segment->after->before = segment;
    tree_remove(&arena->segments, &next->node);
    records_free(&arena->records, next);
}

struct segment *segments_claim(struct arena *arena, struct range bytes)
{
    struct segment *segment = segments_at(arena, bytes.start);
    if (segment->node.key < bytes.start)
        segment = split(arena, segment, bytes.start);
    while (segment->after != NULL && segment->after->end <= bytes.end)
        merge_next(arena, segment);
    if (segment->end > bytes.end)
        split(arena, segment, bytes.end);
    else if (segment->after != NULL)
        segment->end = segment->after->node.key = bytes.end;
    return segment;
}
