#include "arena/holes.h"

_Static_assert(sizeof(struct hole) <= RECORD_BYTES, "a hole is kept in a record");
_Static_assert(sizeof(struct descriptor) == ARENA_DESCRIPTOR, "a descriptor has no padding");

struct descriptor descriptor_of(struct range block, const struct hole *next)
{
    uint64_t key = descriptor_key(block.start);
    struct descriptor descriptor = {.header = header_word(range_length(block), true, key)};
    link_write((uintptr_t)&descriptor.link, next != NULL ? hole_bytes(next).start : 0, key);
    return descriptor;
}

void descriptor_write(struct range block, const struct hole *next)
{
    struct descriptor descriptor = descriptor_of(block, next);
    store_word(block.start, descriptor.header);
    store_word(block.start + HEADER_BYTES, descriptor.link);
}

struct hole *holes_at(const struct arena *arena, uintptr_t address)
{
    struct hole *hole = (struct hole *)tree_last_up_to(arena->holes, address);
    return hole != NULL && address < hole->end ? hole : NULL;
}

struct hole *holes_before(const struct arena *arena, uintptr_t address)
{
    return (struct hole *)tree_last_up_to(arena->holes, address - 1);
}

struct hole *holes_from(const struct arena *arena, uintptr_t address)
{
    return (struct hole *)tree_first_from(arena->holes, address);
}

struct hole *holes_fit(struct arena *arena, size_t size)
{
    size_t steps = tree_count(arena->holes);
    struct hole *hole = NULL;
    if (arena->settings.fit == FIT_FIRST) {
        size_t passed = 0;
        hole = (struct hole *)tree_first_reaching(arena->holes, size, &passed);
        steps = passed + (hole != NULL);
    } else {
        size_t least = arena->settings.fit == FIT_WORST ? tree_largest(arena->holes) : 0;
        const struct node *node = tree_first_from(arena->holes_by_size, max_size(size, least));
        hole = node != NULL ? holes_at(arena, node->value) : NULL;
    }
    arena->totals.searches++;
    arena->totals.search_steps += steps;
    return hole;
}

static void seal(const struct arena *arena, const struct hole *hole)
{
    if (hole != NULL)
        descriptor_write(hole_bytes(hole), holes_from(arena, hole->end));
}

static struct hole *add(struct arena *arena, struct range bytes)
{
    struct hole *hole = records_take(&arena->records);
    size_t room = bytes.end - first_data(bytes.start) - ENVELOPE_MIN_REAR;
    *hole = (struct hole){.by_address = {.key = bytes.start, .value = room},
                          .by_size = {.key = room, .value = bytes.start},
                          .end = bytes.end};
    tree_insert(&arena->holes, &hole->by_address);
    tree_insert(&arena->holes_by_size, &hole->by_size);
    seal(arena, hole);
    return hole;
}

static void drop(struct arena *arena, struct hole *hole)
{
    tree_remove(&arena->holes, &hole->by_address);
    tree_remove(&arena->holes_by_size, &hole->by_size);
    records_give(&arena->records, hole);
}

struct range holes_around(const struct arena *arena, struct range bytes)
{
    const struct hole *before = holes_at(arena, bytes.start - 1);
    const struct hole *after = holes_at(arena, bytes.end);
    return (struct range){before != NULL ? hole_bytes(before).start : bytes.start,
                          after != NULL ? after->end : bytes.end};
}

/* A descriptor that ends up inside a hole becomes poison, like the rest of its span. */
static void erase_descriptor(const struct span *span)
{
    poison_write(span_bytes(span).start, ARENA_DESCRIPTOR, POISON_FREED, span->block.number);
}

struct hole *holes_give(struct arena *arena, const struct span *span)
{
    struct range bytes = span_bytes(span);
    struct hole *before = holes_before(arena, bytes.start);
    struct hole *after = holes_at(arena, bytes.end);
    if (after != NULL) {
        bytes.end = after->end;
        erase_descriptor(span->after);
        drop(arena, after);
    }
    if (before != NULL && before->end == bytes.start) {
        bytes.start = hole_bytes(before).start;
        erase_descriptor(span);
        drop(arena, before);
        before = NULL;
    }
    struct hole *hole = add(arena, bytes);
    seal(arena, before);
    return hole;
}

void holes_take(struct arena *arena, struct hole *hole, struct range bytes)
{
    struct range whole = hole_bytes(hole);
    drop(arena, hole);
    if (bytes.end < whole.end)
        add(arena, (struct range){bytes.end, whole.end});
    if (whole.start < bytes.start)
        add(arena, (struct range){whole.start, bytes.start});
    else
        seal(arena, holes_before(arena, whole.start));
}
