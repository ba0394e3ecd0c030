#include "lab/arena/holes.h"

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

struct hole *holes_first(const struct arena *arena)
{
    return (struct hole *)tree_first_from(arena->holes, 0);
}

static struct hole *smallest_with_room(struct arena *arena, size_t size)
{
    if (arena->holes_by_size == NULL)
        for (struct hole *hole = holes_first(arena); hole != NULL; hole = hole->after)
            tree_insert(&arena->holes_by_size, &hole->by_size);
    char *node = (char *)tree_first_from(arena->holes_by_size, size);
    return node != NULL ? (struct hole *)(node - offsetof(struct hole, by_size)) : NULL;
}

struct hole *holes_fit(struct arena *arena, size_t size)
{
    enum fit_policy fit = arena->settings.fit;
    size_t least = fit == FIT_WORST ? max_size(size, tree_largest(arena->holes)) : size;
    size_t passed = 0;
    struct hole *hole = fit == FIT_BEST
                            ? smallest_with_room(arena, size)
                            : (struct hole *)tree_first_reaching(arena->holes, least, &passed);
    arena->totals.searches++;
    arena->totals.search_steps +=
        fit == FIT_FIRST ? passed + (hole != NULL) : tree_count(arena->holes);
    return hole;
}

static void rewrite_descriptor(const struct hole *hole)
{
    if (hole != NULL)
        descriptor_write(hole_bytes(hole), hole->after);
}

static void set_bytes(struct hole *hole, struct range bytes)
{
    hole->by_address.key = hole->by_size.value = bytes.start;
    hole->by_address.value = hole->by_size.key =
        bytes.end - first_data(bytes.start) - CHUNK_MIN_REAR;
    hole->end = bytes.end;
    rewrite_descriptor(hole);
}

/* `before` is NULL for a new head of the list. */
static struct hole *add(struct arena *arena, struct hole *before, struct range bytes)
{
    struct hole *hole = records_allocate(&arena->records);
    hole->before = before;
    hole->after = before != NULL ? before->after : holes_first(arena);
    if (before != NULL)
        before->after = hole;
    if (hole->after != NULL)
        hole->after->before = hole;
    set_bytes(hole, bytes);
    rewrite_descriptor(before);
    tree_insert(&arena->holes, &hole->by_address);
    if (arena->holes_by_size != NULL)
        tree_insert(&arena->holes_by_size, &hole->by_size);
    return hole;
}

static void drop(struct arena *arena, struct hole *hole)
{
    if (hole->before != NULL)
        hole->before->after = hole->after;
    if (hole->after != NULL)
        hole->after->before = hole->before;
    rewrite_descriptor(hole->before);
    tree_remove(&arena->holes, &hole->by_address);
    if (arena->holes_by_size != NULL)
        tree_remove(&arena->holes_by_size, &hole->by_size);
    records_free(&arena->records, hole);
}

/* The hole keeps its place among its neighbours. */
static struct hole *change(struct arena *arena, struct hole *hole, struct range bytes)
{
    bool by_size = arena->holes_by_size != NULL;
    bool moves = bytes.start != hole_bytes(hole).start;
    if (by_size)
        tree_remove(&arena->holes_by_size, &hole->by_size);
    set_bytes(hole, bytes);
    if (moves)
        rewrite_descriptor(hole->before);
    tree_refresh(arena->holes, &hole->by_address);
    if (by_size)
        tree_insert(&arena->holes_by_size, &hole->by_size);
    return hole;
}

struct range holes_around(const struct arena *arena, struct range bytes)
{
    const struct hole *before = holes_at(arena, bytes.start - 1);
    const struct hole *after = holes_at(arena, bytes.end);
    return (struct range){before != NULL ? hole_bytes(before).start : bytes.start,
                          after != NULL ? after->end : bytes.end};
}

/* A descriptor that ends up inside a hole becomes poison, like the rest of its segment. */
static void erase_descriptor(const struct segment *segment)
{
    poison_write(segment_bytes(segment).start, ARENA_DESCRIPTOR, POISON_FREED,
                 segment->block.number);
}

struct hole *holes_insert(struct arena *arena, const struct segment *segment)
{
    struct range bytes = segment_bytes(segment);
    struct hole *before = holes_before(arena, bytes.start);
    struct hole *after = before != NULL ? before->after : holes_first(arena);
    bool joins_after = after != NULL && hole_bytes(after).start == bytes.end;
    if (joins_after) {
        bytes.end = after->end;
        erase_descriptor(segment->after);
    }
    if (before == NULL || before->end != bytes.start)
        return joins_after ? change(arena, after, bytes) : add(arena, before, bytes);
    erase_descriptor(segment);
    if (joins_after)
        drop(arena, after);
    return change(arena, before, (struct range){hole_bytes(before).start, bytes.end});
}

void holes_carve(struct arena *arena, struct hole *hole, struct range bytes)
{
    struct range below = {hole_bytes(hole).start, bytes.start};
    struct range above = {bytes.end, hole->end};
    if (below.start < below.end) {
        change(arena, hole, below);
        if (above.start < above.end)
            add(arena, hole, above);
    } else if (above.start < above.end) {
        change(arena, hole, above);
    } else {
        drop(arena, hole);
    }
}
