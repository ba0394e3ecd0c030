#include "lab/arena/vet.h"

#include "lab/arena/checkers.h"
#include "lab/arena/damage.h"

/* walk=auto: a small, young arena is checked whole at each free; any other, a few spans at a time.
 * Poison that a walk passes over is still checked before it is used again, and at exit. */
enum {
    THOROUGH_FREES = 1000,
    THOROUGH_BLOCKS = 1000,
    THOROUGH_POISON = 4 * MIB,
    STEP_SPANS = 4,
    GLANCE_BYTES = 256,
};

void vet_lock(struct arena *arena)
{
    checkers_look_away(arena);
    lock_acquire(&arena->lock);
}

void vet_unlock(struct arena *arena)
{
    lock_release(&arena->lock);
    checkers_look_back(arena);
}

static void react(struct arena *arena, struct finding finding, const char *call)
{
    finding.call = call;
    checkers_suspend(arena);
    lock_release(&arena->lock);
    arena->settings.react(&finding);
    lock_acquire(&arena->lock);
    checkers_resume(arena);
}

/* The report shows the damaged bytes, so they are mended only after it. */
static COLD void react_to_damage(struct arena *arena, const struct span *span, const char *call)
{
    struct range spoiled;
    react(arena, damage_explain(arena, span, &spoiled), call);
    damage_mend(arena, spoiled);
}

static bool vet_span(struct arena *arena, const struct span *span, struct range window,
                     const char *call)
{
    bool whole = span->state == SPAN_LIVE ? chunk_intact(span_chunk(span))
                                          : damage_absent(arena, span, window);
    if (!whole)
        react_to_damage(arena, span, call);
    return whole;
}

bool vet_bytes(struct arena *arena, struct range window, const char *call)
{
    for (const struct span *span = spans_at(arena, window.start);
         span != NULL && span_bytes(span).start < window.end; span = span->after)
        if (!vet_span(arena, span, window, call))
            return false;
    return true;
}

bool vet_list(struct arena *arena, struct range bytes, const char *call)
{
    const struct hole *hole = holes_before(arena, bytes.start);
    for (hole = hole != NULL ? hole : holes_first(arena);
         hole != NULL && hole_bytes(hole).start < bytes.end; hole = hole->after) {
        struct descriptor wanted = descriptor_of(hole_bytes(hole), hole->after);
        uintptr_t start = hole_bytes(hole).start;
        if (load_word(start) != wanted.header || load_word(start + HEADER_BYTES) != wanted.link) {
            react_to_damage(arena, spans_at(arena, start), call);
            return false;
        }
    }
    return true;
}

static struct block_facts block_filled_with(const struct arena *arena, uint32_t number)
{
    const struct span *span = spans_at(arena, arena->space.start);
    while (span != NULL && (span->block.number & POISON_NUMBER_MASK) != number)
        span = span->after;
    return span != NULL ? span->block : (struct block_facts){0};
}

static COLD struct finding explain_pointer(const struct arena *arena, uintptr_t pointer)
{
    struct finding finding = {
        .kind = KIND_INVALID_FREE, .evidence = EVIDENCE_RELEASE, .access.address = pointer};
    const struct span *span = spans_at(arena, pointer);
    uint32_t number = 0;
    enum poison fill = poison_recognize(pointer, &number);
    if (span != NULL) {
        finding.block = span->block;
        finding.kind = span->block.address == pointer ? KIND_DOUBLE_FREE : KIND_INVALID_FREE;
    } else if (fill != POISON_NONE) {
        finding.block = block_filled_with(arena, number);
        finding.kind = fill == POISON_FREED ? KIND_USE_AFTER_FREE : KIND_UNINITIALIZED_READ;
        finding.evidence = EVIDENCE_POISONED_POINTER;
    }
    return finding;
}

struct span *vet_pointer(struct arena *arena, uintptr_t pointer, const char *call)
{
    for (;;) {
        struct span *span = spans_at(arena, pointer);
        if (span == NULL || span->state != SPAN_LIVE || span->block.address != pointer)
            break;
        if (vet_span(arena, span, span_bytes(span), call))
            return span;
    }
    react(arena, explain_pointer(arena, pointer), call);
    return NULL;
}

/* Checks up to `spans` spans from `*at`, each to a depth of `depth` bytes, and moves `*at` on.
 * Returns how many findings that gave. */
static size_t walk(struct arena *arena, uintptr_t *at, size_t spans, size_t depth, const char *call)
{
    size_t findings = 0;
    for (const struct span *span = spans_at(arena, *at); span != NULL && spans > 0; spans--) {
        struct range window = span_bytes(span);
        window.end = window.start + min_size(range_length(window), depth);
        *at = span->end;
        if (vet_span(arena, span, window, call)) {
            span = span->after;
        } else {
            findings++;
            span = spans_at(arena, *at);
        }
    }
    return findings;
}

void vet_walk(struct arena *arena, const char *call)
{
    const struct arena_totals *totals = &arena->totals;
    uintptr_t start = arena->space.start;
    if (arena->settings.walk == WALK_FULL) {
        vet_all(arena, call);
    } else if (totals->frees <= THOROUGH_FREES && totals->live_blocks <= THOROUGH_BLOCKS) {
        size_t touched = range_length(arena->space) - range_length(arena->untouched);
        bool vast = touched - totals->busy_bytes > THOROUGH_POISON;
        walk(arena, &start, SIZE_MAX, vast ? GLANCE_BYTES : SIZE_MAX, call);
    } else {
        if (!range_holds(arena->space, arena->walk_from))
            arena->walk_from = start;
        walk(arena, &arena->walk_from, STEP_SPANS, GLANCE_BYTES, call);
    }
}

size_t vet_all(struct arena *arena, const char *call)
{
    uintptr_t start = arena->space.start;
    return walk(arena, &start, SIZE_MAX, SIZE_MAX, call);
}
