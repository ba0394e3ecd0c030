#include "lab/arena/arena.h"

#include "lab/arena/annotations.h"
#include "lab/arena/verify.h"
#include "lab/arena/view.h"
#include "runtime/report/report.h"

#include <string.h>

enum {
    /* The most that one call takes: two segments, and a hole on each side. */
    RECORDS_FOR_CALL = 4,
    /* Poison runs this far ahead of the blocks, so a huge arena costs only what it has used. */
    POISON_AHEAD = 256 * KIB,
};

/* Where a block goes. */
struct placement {
    struct range bytes;
    uintptr_t data;
    size_t size;
};

struct arena_settings arena_settings_from_options(void)
{
    return (struct arena_settings){
        .fit = options.fit,
        .react = report_finding,
        .quarantine = options.quarantine_given ? options.quarantine : 0,
        .walk = options.walk,
        .watched = true,
    };
}

size_t arena_bytes_from_options(void)
{
    return options.arena != 0 ? options.arena : ARENA_DEFAULT_BYTES;
}

/* Poisons ahead of a block, from the side that blocks are cut from. When the
 * two sides meet, what is left is the empty range at the arena's end. */
static void touch(struct arena *arena, struct range bytes)
{
    struct range *left = &arena->untouched;
    struct range fresh = *left;
    if (bytes.start <= left->start || !arena->settings.splits_far_end)
        left->start = fresh.end = min_size(
            max_size(align_up(bytes.end + POISON_AHEAD, ARENA_ALIGNMENT), left->start), left->end);
    else
        left->end = fresh.start = min_size(
            max_size(align_down(bytes.start - min_size(bytes.start, POISON_AHEAD), ARENA_ALIGNMENT),
                     left->start),
            left->end);
    if (left->start == left->end)
        *left = (struct range){arena->space.end, arena->space.end};
    if (fresh.start < fresh.end) {
        poison_write(fresh.start, range_length(fresh), POISON_FREED, 0);
        annotate_forbid(arena, fresh);
    }
}

void arena_close(struct arena *arena)
{
    if (arena->segments != NULL)
        annotate_close(arena);
    records_free_all(&arena->records);
    *arena = (struct arena){.settings = arena->settings};
}

static bool find_block(void *arena, uintptr_t address, struct block_facts *block)
{
    return arena_find(arena, address, block);
}

bool arena_open(struct arena *arena, struct range space)
{
    arena_close(arena);
    if (!records_reserve(&arena->records, RECORDS_FOR_CALL))
        return false;
    secret_choose();
    verify_lock(arena);
    arena->space = space;
    arena->untouched = space;
    if (first_data(space.start) + CHUNK_MIN_REAR <= space.end) {
        segments_start(arena);
        annotate_open(arena, find_block);
        touch(arena, (struct range){space.start, space.start});
        holes_insert(arena, segments_at(arena, space.start));
    }
    verify_unlock(arena);
    return true;
}

/* Ends the block after its rear canary, or at `limit` if the rest could not stand alone. */
static struct placement place(uintptr_t start, uintptr_t data, size_t size, uintptr_t limit)
{
    uintptr_t end = align_up(data + size + CHUNK_MIN_REAR, ARENA_ALIGNMENT);
    return (struct placement){
        {start, end + ARENA_SMALLEST_BLOCK <= limit ? end : limit}, data, size};
}

/* What alignment skips stays free if it can stand alone, and otherwise joins the front canary. */
static struct placement place_in(struct range hole, size_t size, size_t alignment)
{
    uintptr_t first = first_data(hole.start);
    uintptr_t data = align_up(first, alignment);
    uintptr_t start = data - first >= ARENA_SMALLEST_BLOCK ? data - ARENA_DESCRIPTOR : hole.start;
    return place(start, data, size, hole.end);
}

/* The start of the hole stays free, unless it could not stand alone. */
static struct placement place_at_end(struct range hole, size_t size)
{
    uintptr_t data = align_down(hole.end - CHUNK_MIN_REAR - size, ARENA_ALIGNMENT);
    if (data - first_data(hole.start) < ARENA_SMALLEST_BLOCK)
        return (struct placement){hole, first_data(hole.start), size};
    return (struct placement){{data - ARENA_DESCRIPTOR, hole.end}, data, size};
}

/* Checks all that putting a block into `hole` would write over. */
static bool verify_placement(struct arena *arena, struct range hole, struct placement placement,
                             const char *call)
{
    struct range covered = {placement.bytes.start,
                            min_size(placement.bytes.end + ARENA_DESCRIPTOR, hole.end)};
    return verify_list(arena, hole, call) && verify_bytes(arena, covered, call);
}

/* The block's first `kept` bytes are already in place. */
static struct segment *occupy(struct arena *arena, struct hole *hole, struct placement placement,
                              size_t kept, struct arena_call call)
{
    holes_carve(arena, hole, placement.bytes);
    struct segment *segment = segments_claim(arena, placement.bytes);
    segment->state = SEGMENT_LIVE;
    segment->block = (struct block_facts){.address = placement.data,
                                          .size = placement.size,
                                          .number = call.number,
                                          .alloc_stack = call.stack,
                                          .is_foreign = true};
    chunk_write_guards(segment_chunk(segment));
    poison_write(placement.data + kept, placement.size - kept, POISON_FRESH, call.number);

    struct arena_totals *totals = &arena->totals;
    totals->live_blocks++;
    totals->live_bytes += placement.size;
    totals->busy_bytes += range_length(placement.bytes);
    totals->footprint = max_size(totals->footprint, segment->end - arena->space.start);
    return segment;
}

static void vacate(struct arena *arena, struct segment *segment, stack_id stack, bool moved)
{
    segment->block.freed = true;
    segment->block.moved = moved;
    segment->block.free_stack = stack;
    arena->totals.live_blocks--;
    arena->totals.live_bytes -= segment->block.size;
    arena->totals.busy_bytes -= range_length(segment_bytes(segment));
}

/* Turns the oldest freed blocks into holes, until at most `limit` bytes are held back. */
static void drain_quarantine(struct arena *arena, size_t limit, const char *call)
{
    while (arena->held_bytes > limit && records_reserve(&arena->records, 1)) {
        struct segment *segment = arena->oldest_held;
        struct range bytes = segment_bytes(segment);
        if ((arena->settings.quarantine > 0 && !verify_bytes(arena, bytes, call)) ||
            !verify_list(arena, (struct range){bytes.start, bytes.end + 1}, call))
            continue;
        arena->oldest_held = segment->next_held;
        arena->held_bytes -= range_length(bytes);
        segment->state = SEGMENT_FREE;
        holes_insert(arena, segment);
    }
}

/* Every freed block passes through the quarantine; without one, it comes straight out. */
static void free_block(struct arena *arena, struct segment *segment, bool moved,
                       struct arena_call call)
{
    struct range bytes = segment_bytes(segment);
    vacate(arena, segment, call.stack, moved);
    annotate_freed(arena, &segment->block);
    poison_write(bytes.start, range_length(bytes), POISON_FREED, segment->block.number);
    descriptor_write(bytes, NULL);

    segment->state = SEGMENT_HELD;
    segment->next_held = NULL;
    *(arena->oldest_held == NULL ? &arena->oldest_held : &arena->newest_held->next_held) = segment;
    arena->newest_held = segment;
    arena->held_bytes += range_length(bytes);
    drain_quarantine(arena, arena->settings.quarantine, call.name);
    arena->totals.frees++;
    verify_walk(arena, call.name);
}

static struct hole *find_hole(struct arena *arena, size_t room)
{
    if (arena->settings.choose == NULL)
        return holes_fit(arena, room);
    verify_unlock(arena);
    uintptr_t start = arena->settings.choose(room);
    verify_lock(arena);
    struct hole *hole = holes_at(arena, start);
    return hole != NULL && hole_room(hole) >= room ? hole : NULL;
}

static void *allocate(struct arena *arena, size_t size, size_t alignment, struct arena_call call)
{
    alignment = max_size(alignment, ARENA_ALIGNMENT);
    size_t room = 0;
    if (__builtin_add_overflow(size, alignment - ARENA_ALIGNMENT, &room))
        return NULL;
    if (room > tree_largest(arena->holes) || arena->holes == NULL)
        drain_quarantine(arena, 0, call.name);
    for (;;) {
        struct hole *hole = find_hole(arena, room);
        if (hole == NULL || !records_reserve(&arena->records, RECORDS_FOR_CALL))
            return NULL;
        struct placement placement = arena->settings.splits_far_end && alignment == ARENA_ALIGNMENT
                                         ? place_at_end(hole_bytes(hole), size)
                                         : place_in(hole_bytes(hole), size, alignment);
        if (!verify_placement(arena, hole_bytes(hole), placement, call.name))
            continue;
        touch(arena, placement.bytes);
        annotate_allocated(arena, &occupy(arena, hole, placement, 0, call)->block);
        return (void *)placement.data;
    }
}

/* Peaks are taken between calls, so a block that moves does not count twice. */
static void *finish_request(struct arena *arena, void *result)
{
    struct arena_totals *totals = &arena->totals;
    totals->failures += result == NULL;
    totals->peak_live_bytes = max_size(totals->peak_live_bytes, totals->live_bytes);
    totals->peak_busy_bytes = max_size(totals->peak_busy_bytes, totals->busy_bytes);
    verify_unlock(arena);
    return result;
}

void *arena_allocate(struct arena *arena, size_t size, size_t alignment, struct arena_call call)
{
    verify_lock(arena);
    return finish_request(arena, allocate(arena, size, alignment, call));
}

ptrdiff_t arena_free(struct arena *arena, void *pointer, struct arena_call call)
{
    verify_lock(arena);
    struct segment *segment = verify_pointer(arena, (uintptr_t)pointer, call.name);
    ptrdiff_t size = segment != NULL ? (ptrdiff_t)segment->block.size : -1;
    if (segment != NULL)
        free_block(arena, segment, false, call);
    verify_unlock(arena);
    return size;
}

/* A place for the resized block within `around`, itself and its free neighbours. Sliding would
 * reuse the old bytes at once, which a quarantine is there to prevent. */
static bool place_nearby(const struct arena *arena, const struct segment *segment,
                         struct range around, size_t size, struct placement *placement)
{
    uintptr_t limit = around.end - CHUNK_MIN_REAR;
    if (size <= limit - segment->block.address)
        *placement = place(segment_bytes(segment).start, segment->block.address, size, around.end);
    else if (size <= limit - first_data(around.start) && arena->settings.quarantine == 0)
        *placement = place_in(around, size, ARENA_ALIGNMENT);
    else
        return false;
    return true;
}

/* Frees the block and takes its new place out of the merged hole, with no poison in between. */
static void reshape(struct arena *arena, struct segment *segment, struct placement placement,
                    struct arena_call call)
{
    const struct block_facts old = segment->block;
    size_t kept = min_size(old.size, placement.size);
    touch(arena, placement.bytes);
    vacate(arena, segment, call.stack, true);
    segment->state = SEGMENT_FREE;
    struct hole *hole = holes_insert(arena, segment);
    if (placement.data == old.address) {
        /* The block lives on, so a write to what it gave up is an overflow, not a late use. */
        segment->block = (struct block_facts){0};
    } else {
        annotate_allow(arena, (struct range){placement.data, old.address});
        memmove((void *)placement.data, (const void *)old.address, kept);
    }
    uintptr_t given_up = max_size(placement.bytes.end, segment_bytes(segment).start);
    if (given_up < segment->end)
        poison_write(given_up, segment->end - given_up, POISON_FREED, segment->block.number);

    annotate_resized(arena, &old, &occupy(arena, hole, placement, kept, call)->block);
}

/* Only growth gets here, so all of the old bytes are kept. */
static void *move(struct arena *arena, uintptr_t pointer, size_t size, struct arena_call call)
{
    void *moved = allocate(arena, size, 0, call);
    struct segment *segment = moved != NULL ? verify_pointer(arena, pointer, call.name) : NULL;
    if (segment != NULL) {
        memcpy(moved, (const void *)pointer, min_size(segment->block.size, size));
        free_block(arena, segment, true, call);
    }
    return moved;
}

static void *resize(struct arena *arena, uintptr_t pointer, size_t size, struct arena_call call)
{
    for (struct segment *segment; (segment = verify_pointer(arena, pointer, call.name)) != NULL;) {
        struct range around = holes_around(arena, segment_bytes(segment));
        struct placement placement;
        if (!place_nearby(arena, segment, around, size, &placement))
            return move(arena, pointer, size, call);
        if (!records_reserve(&arena->records, RECORDS_FOR_CALL))
            break;
        if (verify_placement(arena, around, placement, call.name)) {
            reshape(arena, segment, placement, call);
            return (void *)placement.data;
        }
    }
    return NULL;
}

void *arena_resize(struct arena *arena, void *pointer, size_t size, struct arena_call call)
{
    if (pointer == NULL)
        return arena_allocate(arena, size, 0, call);
    verify_lock(arena);
    return finish_request(arena, resize(arena, (uintptr_t)pointer, size, call));
}

size_t arena_check(struct arena *arena, const char *call)
{
    verify_lock(arena);
    size_t findings = verify_all(arena, call);
    verify_unlock(arena);
    return findings;
}
