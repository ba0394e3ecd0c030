#include "lab/arena/verify.h"

#include "lab/arena/annotations.h"
#include "lab/arena/damage.h"

/* walk=auto: a small, young arena is checked whole at each free; any other, a few segments at a
 * time. Poison that a walk passes over is still checked before it is used again, and at exit. */
enum {
    THOROUGH_FREES = 1000,
    THOROUGH_BLOCKS = 1000,
    THOROUGH_POISON = 4 * MIB,
    STEP_SEGMENTS = 4,
    GLANCE_BYTES = 256,
};

void verify_lock(struct arena *arena)
{
    annotate_enter(arena);
    lock_acquire(&arena->lock);
}

void verify_unlock(struct arena *arena)
{
    lock_release(&arena->lock);
    annotate_leave(arena);
}

static void react(struct arena *arena, struct finding finding, const char *call)
{
    finding.call = call;
    annotate_suspend(arena);
    lock_release(&arena->lock);
    arena->settings.react(&finding);
    lock_acquire(&arena->lock);
    annotate_resume(arena);
}

/* The report shows the damaged bytes, so they are mended only after it. */
static COLD void react_to_damage(struct arena *arena, const struct segment *segment,
                                 const char *call)
{
    struct range spoiled;
    react(arena, damage_explain(arena, segment, &spoiled), call);
    damage_repair(arena, spoiled);
}

static bool verify_segment(struct arena *arena, const struct segment *segment, struct range window,
                           const char *call)
{
    bool whole = segment->state == SEGMENT_LIVE ? chunk_intact(segment_chunk(segment))
                                                : damage_absent(arena, segment, window);
    if (!whole)
        react_to_damage(arena, segment, call);
    return whole;
}

bool verify_bytes(struct arena *arena, struct range window, const char *call)
{
    for (const struct segment *segment = segments_at(arena, window.start);
         segment != NULL && segment_bytes(segment).start < window.end; segment = segment->after)
        if (!verify_segment(arena, segment, window, call))
            return false;
    return true;
}

bool verify_list(struct arena *arena, struct range bytes, const char *call)
{
    const struct hole *hole = holes_before(arena, bytes.start);
    for (hole = hole != NULL ? hole : holes_first(arena);
         hole != NULL && hole_bytes(hole).start < bytes.end; hole = hole->after) {
        struct descriptor wanted = descriptor_of(hole_bytes(hole), hole->after);
        uintptr_t start = hole_bytes(hole).start;
        if (load_word(start) != wanted.header || load_word(start + HEADER_BYTES) != wanted.link) {
            react_to_damage(arena, segments_at(arena, start), call);
            return false;
        }
    }
    return true;
}

static struct block_facts block_filled_with(const struct arena *arena, uint32_t number)
{
    const struct segment *segment = segments_at(arena, arena->space.start);
    while (segment != NULL && (segment->block.number & POISON_NUMBER_MASK) != number)
        segment = segment->after;
    return segment != NULL ? segment->block : (struct block_facts){0};
}

static COLD struct finding explain_pointer(const struct arena *arena, uintptr_t pointer)
{
    struct finding finding = {
        .kind = KIND_INVALID_FREE, .evidence = EVIDENCE_RELEASE, .access.address = pointer};
    const struct segment *segment = segments_at(arena, pointer);
    uint32_t number = 0;
    enum poison fill = poison_recognize(pointer, &number);
    if (segment != NULL) {
        finding.block = segment->block;
        finding.kind = segment->block.address == pointer ? KIND_DOUBLE_FREE : KIND_INVALID_FREE;
    } else if (fill != POISON_NONE) {
        finding.block = block_filled_with(arena, number);
        finding.kind = fill == POISON_FREED ? KIND_USE_AFTER_FREE : KIND_UNINITIALIZED_READ;
        finding.evidence = EVIDENCE_POISONED_POINTER;
    }
    return finding;
}

struct segment *verify_pointer(struct arena *arena, uintptr_t pointer, const char *call)
{
    for (;;) {
        struct segment *segment = segments_at(arena, pointer);
        if (segment == NULL || segment->state != SEGMENT_LIVE || segment->block.address != pointer)
            break;
        if (verify_segment(arena, segment, segment_bytes(segment), call))
            return segment;
    }
    react(arena, explain_pointer(arena, pointer), call);
    return NULL;
}

/* Checks up to `segments` segments from `*at`, each to a depth of `depth` bytes, and moves `*at`
 * on. Returns how many findings that gave. */
static size_t walk(struct arena *arena, uintptr_t *at, size_t segments, size_t depth,
                   const char *call)
{
    size_t findings = 0;
    for (const struct segment *segment = segments_at(arena, *at); segment != NULL && segments > 0;
         segments--) {
        struct range window = segment_bytes(segment);
        window.end = window.start + min_size(range_length(window), depth);
        *at = segment->end;
        if (verify_segment(arena, segment, window, call)) {
            segment = segment->after;
        } else {
            findings++;
            segment = segments_at(arena, *at);
        }
    }
    return findings;
}

void verify_walk(struct arena *arena, const char *call)
{
    const struct arena_totals *totals = &arena->totals;
    uintptr_t start = arena->space.start;
    if (arena->settings.walk == WALK_FULL) {
        verify_all(arena, call);
    } else if (totals->frees <= THOROUGH_FREES && totals->live_blocks <= THOROUGH_BLOCKS) {
        size_t touched = range_length(arena->space) - range_length(arena->untouched);
        bool vast = touched - totals->busy_bytes > THOROUGH_POISON;
        walk(arena, &start, SIZE_MAX, vast ? GLANCE_BYTES : SIZE_MAX, call);
    } else {
        if (!range_holds(arena->space, arena->walk_from))
            arena->walk_from = start;
        walk(arena, &arena->walk_from, STEP_SEGMENTS, GLANCE_BYTES, call);
    }
}

size_t verify_all(struct arena *arena, const char *call)
{
    uintptr_t start = arena->space.start;
    return walk(arena, &start, SIZE_MAX, SIZE_MAX, call);
}
