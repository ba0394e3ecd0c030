#include "runtime/heap/span.h"

#include "base/pages.h"
#include "guards/fence.h"
#include "runtime/heap/metadata.h"
#include "runtime/shadow/blocks.h"

#include <sys/mman.h>

/* A fenced span is up to four mappings; most of the usual 65,530 are left to the program. */
enum { MOST_PROTECTED_SPANS = 1500 };
enum { STAGGERS = 16 };

struct map_leaf *_Atomic span_map[MAP_ENTRIES];
struct span *_Atomic newest_span;

static struct lock spans_lock;
static _Atomic size_t span_count;

static struct range granules_of(const struct span *span)
{
    return (struct range){span->base, align_up(span->base + span->bytes, GRANULE)};
}

static bool make_leaves(struct range granules)
{
    for (uintptr_t at = granules.start; at < granules.end; at += GRANULE) {
        if (map_leaf_at(at) == NULL)
            span_map[map_leaf_index(at)] = pages_map(sizeof(struct map_leaf));
        if (map_leaf_at(at) == NULL)
            return false;
    }
    return true;
}

static void point_map(struct range granules, struct span *span)
{
    for (uintptr_t at = granules.start; at < granules.end; at += GRANULE)
        map_leaf_at(at)->spans[map_index(at)] = span;
}

static bool publish(struct span *span)
{
    lock_acquire(&spans_lock);
    bool mapped = make_leaves(granules_of(span));
    if (mapped) {
        point_map(granules_of(span), span);
        span->older = newest_span;
        if (span->older != NULL)
            span->older->newer = span;
        newest_span = span;
        span_count++;
    }
    lock_release(&spans_lock);
    return mapped;
}

bool span_may_fence(void)
{
    return !fence_costs_mappings() || span_count < MOST_PROTECTED_SPANS;
}

static void unmap(struct span *span)
{
    struct range mapping = span->mapping;
    if (!range_holds(mapping, (uintptr_t)span))
        metadata_free(span, (size_t)(span->marks + span->slot_count - (unsigned char *)span));
    pages_unmap((void *)mapping.start, range_length(mapping));
}

struct span *span_create(struct span_plan plan)
{
    size_t count = plan.slot_count;
    size_t records_at = align_up(sizeof(struct span), CACHE_LINE);
    size_t extra_bytes =
        plan.kind == SPAN_SLAB ? align_up(count, 64) / 8 : count * sizeof(struct layout);
    size_t extra_at = records_at + count * sizeof(struct record);
    size_t marks_at = extra_at + extra_bytes;
    size_t metadata_bytes = marks_at + count;
    size_t alignment = plan.huge ? HUGE_PAGE : GRANULE;
    size_t bytes = plan.slot_size * count;
    /* Were descriptors all at the start of a page, they would share one cache set. */
    size_t stagger = span_count % STAGGERS * align_up(sizeof(struct span), CACHE_LINE);
    size_t lead = align_up(plan.huge ? 0 : stagger + metadata_bytes, page_size()) + page_size();
    size_t mapped_bytes = lead + alignment + align_up(bytes, GRANULE);

    char *mapping = pages_map(mapped_bytes);
    if (mapping == NULL)
        return NULL;
    char *start = plan.huge ? metadata_allocate(metadata_bytes) : mapping + stagger;
    if (start == NULL) {
        pages_unmap(mapping, mapped_bytes);
        return NULL;
    }
    struct span *span = (struct span *)start;
    *span = (struct span){
        .base = align_up((uintptr_t)mapping + lead, alignment),
        .bytes = bytes,
        .slot_size = plan.slot_size,
        .reciprocal = count > 1 ? ((uint64_t)1 << RECIPROCAL_BITS) / plan.slot_size + 1 : 0,
        .records = (struct record *)(start + records_at),
        .layouts = plan.kind == SPAN_SLAB ? NULL : (struct layout *)(start + extra_at),
        .vacancies = plan.kind == SPAN_SLAB ? (uint64_t *)(start + extra_at) : NULL,
        .marks = (unsigned char *)start + marks_at,
        .kind = plan.kind,
        .size_class = (uint32_t)plan.size_class,
        .slot_count = (uint32_t)count,
        .mapping = {(uintptr_t)mapping, (uintptr_t)mapping + mapped_bytes},
    };
    if (plan.kind == SPAN_SLAB && span_may_fence()) {
        uintptr_t end = granules_of(span).end;
        fence_shut((struct range){span->base - page_size(), span->base});
        fence_shut((struct range){end, end + page_size()});
    }
    if (plan.huge)
        pages_advise(granules_of(span), MADV_HUGEPAGE);
    if (shadow_space_mapped(granules_of(span)) && publish(span)) {
        if (plan.kind == SPAN_SLAB)
            shadow_forbid((struct range){span->base, span->base + bytes});
        return span;
    }
    unmap(span);
    return NULL;
}

void span_destroy(struct span *span)
{
    point_map(granules_of(span), NULL);
    if (span->older != NULL)
        span->older->newer = span->newer;
    if (span->newer != NULL)
        span->newer->older = span->older;
    else
        newest_span = span->older;
    span_count--;
    shadow_space_unmapped(granules_of(span));
    unmap(span);
}
