#include "runtime/heap/slab.h"

#include "base/pages.h"
#include "runtime/heap/metadata.h"
#include "runtime/heap/slot.h"

enum { RUN_SLOTS = 64, FEWEST_SLOTS = 4 };

/* A class starts with small slabs, and goes on with ones that fit a huge page. Those round a heap
 * up by megabytes, so they wait until that is a small part of it. */
#define SMALL_SLAB (256 * KIB)
#define BIG_SLAB HUGE_PAGE
#define BIG_SLABS_FROM MIB
#define BIG_HEAP (24 * MIB)
/* What one run may hold, so that a thread heap does not hoard big slots. */
#define RUN_BYTES (64 * KIB)
/* Empty slabs kept for the program's next phase: mapping them again costs a fault a page. */
#define EMPTY_RESERVE (16 * MIB)

static struct lock slabs_lock;
static struct {
    struct span *with_room;
    size_t bytes;
} classes[CLASS_COUNT];
static _Atomic size_t empty_bytes;

static bool is_empty(const struct span *span)
{
    return span->vacant_slots == span->slot_count;
}

static size_t bytes_of_all_classes(void)
{
    size_t bytes = 0;
    for (size_t size_class = 0; size_class < CLASS_COUNT; size_class++)
        bytes += classes[size_class].bytes;
    return bytes;
}

static struct span *create(size_t size_class)
{
    size_t slot_size = class_slot_size(size_class);
    bool busy = classes[size_class].bytes >= BIG_SLABS_FROM;
    bool big = busy && bytes_of_all_classes() >= BIG_HEAP;
    /* Aligning for a huge page doubles the address space that a slab takes. */
    bool huge = big && pages_address_limit() == SIZE_MAX;
    struct span_plan plan = {SPAN_SLAB, size_class, slot_size,
                             max_size((big ? BIG_SLAB : SMALL_SLAB) / slot_size, FEWEST_SLOTS),
                             huge};
    struct span *span = span_create(plan);
    if (span == NULL) {
        plan.slot_count = max_size(GRANULE / slot_size, 1);
        plan.huge = false;
        span = span_create(plan);
    }
    if (span == NULL)
        return NULL;
    classes[size_class].bytes += span->bytes;
    /* A busy class will soon fill a small slab. */
    if (busy && !big && span->bytes <= 2 * SMALL_SLAB)
        pages_populate((struct range){span->base, span->base + span->bytes});
    return span;
}

static struct run run_from(struct block first, uint64_t slots)
{
    return (struct run){{slot_data(first), block_record(first)}, slots};
}

/* Slots that came back, lowest first. */
static struct run run_of_vacant(struct span *span, size_t most)
{
    while (span->vacancies[span->first_vacant_word] == 0)
        span->first_vacant_word++;
    uint64_t *word = &span->vacancies[span->first_vacant_word];
    uint64_t slots = most < RUN_SLOTS ? *word & (((*word & -*word) << most) - 1) : *word;
    *word ^= slots;
    return run_from((struct block){span, (size_t)span->first_vacant_word * RUN_SLOTS}, slots);
}

static struct run run_of_unused(struct span *span, size_t most)
{
    size_t first = span->used_slots;
    size_t count = min_size(most, span->slot_count - first);
    span->used_slots = (uint32_t)(first + count);
    return run_from((struct block){span, first}, UINT64_MAX >> (RUN_SLOTS - count));
}

static struct run next_run(size_t size_class)
{
    struct span *span = classes[size_class].with_room;
    if (span == NULL) {
        span = create(size_class);
        if (span == NULL)
            return (struct run){0};
        span->vacant_slots = span->slot_count;
        classes[size_class].with_room = span;
    } else if (is_empty(span)) {
        empty_bytes -= span->bytes;
    }
    size_t most = min_size(RUN_BYTES / span->slot_size + 1, RUN_SLOTS);
    bool any_came_back = span->vacant_slots > span->slot_count - span->used_slots;
    struct run run = any_came_back ? run_of_vacant(span, most) : run_of_unused(span, most);
    span->vacant_slots -= (uint32_t)__builtin_popcountll(run.slots);
    if (span->vacant_slots == 0)
        classes[size_class].with_room = span->next_with_room;
    return run;
}

struct run slab_allocate_run(size_t size_class)
{
    lock_acquire(&slabs_lock);
    struct run run = next_run(size_class);
    lock_release(&slabs_lock);
    return run;
}

void slab_free_batch(const uintptr_t *addresses, size_t count)
{
    lock_acquire(&slabs_lock);
    for (size_t i = 0; i < count; i++) {
        struct block block = block_holding(addresses[i]);
        struct span *span = block.span;
        size_t word = block.slot / RUN_SLOTS;
        span->vacancies[word] |= (uint64_t)1 << block.slot % RUN_SLOTS;
        span->first_vacant_word = (uint32_t)min_size(span->first_vacant_word, word);
        if (span->vacant_slots++ == 0) {
            span->next_with_room = classes[span->size_class].with_room;
            classes[span->size_class].with_room = span;
        }
        if (is_empty(span))
            empty_bytes += span->bytes;
    }
    lock_release(&slabs_lock);
}

bool slab_wants_trim(void)
{
    return atomic_load_explicit(&empty_bytes, memory_order_relaxed) > 2 * EMPTY_RESERVE;
}

/* Damage is left in place for the walk to report. */
static bool is_intact(struct span *span)
{
    for (size_t slot = 0; slot < span->used_slots; slot++)
        if (!block_intact((struct block){span, slot}))
            return false;
    return true;
}

void slab_trim(bool all)
{
    for (size_t size_class = CLASS_COUNT; size_class-- > 0;) {
        struct span **link = &classes[size_class].with_room;
        while (*link != NULL && empty_bytes > (all ? 0 : EMPTY_RESERVE)) {
            struct span *span = *link;
            if (is_empty(span) && is_intact(span)) {
                *link = span->next_with_room;
                empty_bytes -= span->bytes;
                classes[size_class].bytes -= span->bytes;
                span_destroy(span);
            } else {
                link = &span->next_with_room;
            }
        }
    }
}
