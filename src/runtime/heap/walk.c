#include "runtime/heap/walk.h"

#include "runtime/heap/blame.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/slot.h"
#include "runtime/report/report.h"

enum { SMALL_PROGRAM_FREES = 1000, SMALL_PROGRAM_BLOCKS = 1000, BLOCKS_WITH_MARGINS = 100 };

static _Atomic size_t early_frees;

#if defined(HEAPGUARD_THREAD_SANITIZER)
/* A look at other threads' blocks races by design: walk_examine confirms under the locks. */
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#define RACY_READS(Edge) AnnotateIgnoreReads##Edge(__FILE__, __LINE__)
#else
#define RACY_READS(Edge) ((void)0)
#endif

/* Works on a copy of the record and stays inside the slot, whatever another thread does to it. */
INLINE bool slab_block_looks_intact(struct block block, uintptr_t data, size_t slot_size)
{
    const struct record *record = block_record(block);
    enum state state = block_state(block);
    size_t size = record->size;
    if (state == STATE_UNUSED)
        return true;
    if (UNLIKELY(!block_is_plain(block)))
        return __libc_single_threaded ? block_intact(block) : true;
    struct slot slot = slot_of(data, size, slot_size);
    return state == STATE_LIVE ? slot_intact(slot) : slot_intact_freed(slot, record->number);
}

static bool fenced_block_looks_intact(struct block block)
{
    lock_take(&fenced_lock);
    bool intact = block_envelope_intact(block);
    lock_release(&fenced_lock);
    return intact;
}

/* Blocks lie in address order, so the next turn's can be fetched while the program runs. */
static void fetch_ahead(struct block block)
{
    if (block.span == NULL || block.span->kind != SPAN_SLAB ||
        block.span->slot_size > WIDEST_CANARY)
        return;
    for (size_t offset = 0; offset < WALK_TURN_BYTES; offset += CACHE_LINE)
        __builtin_prefetch((const char *)block_slot_start(block) + offset);
    for (size_t offset = 0; offset < WALK_TURN_BYTES / 3; offset += CACHE_LINE)
        __builtin_prefetch((const char *)block_record(block) + offset);
}

/* Goes on to the end of the span or of the credit. Returns the next block, or else a suspect. */
static struct block walk_slab(struct block block, ptrdiff_t *credit, bool *suspect)
{
    const size_t slot_size = block.span->slot_size;
    const size_t end = atomic_load_explicit(&block.span->used_slots, memory_order_relaxed);
    ptrdiff_t left = *credit;
    for (uintptr_t data = slot_data(block); block.slot < end && left > 0;
         block.slot++, data += slot_size) {
        left -= (ptrdiff_t)(slot_size > WIDEST_CANARY && !block_is_freed(block) ? WIDEST_CANARY
                                                                                : slot_size);
        if (UNLIKELY(!slab_block_looks_intact(block, data, slot_size))) {
            *suspect = true;
            return block;
        }
    }
    *credit = left;
    return block.slot < end ? block : block_first(block.span->older);
}

uintptr_t walk_blocks(struct lane *lane, size_t bytes)
{
    ptrdiff_t credit = lane->walk_credit + (ptrdiff_t)min_size(bytes, WALK_TURN_BYTES);
    struct block block =
        lane->next_block.span != NULL ? lane->next_block : block_first(newest_span);
    bool suspect = false;
    RACY_READS(Begin);
    while (credit > 0 && !suspect && block.span != NULL) {
        if (block.span->kind == SPAN_SLAB) {
            block = walk_slab(block, &credit, &suspect);
            continue;
        }
        credit -= WIDEST_CANARY;
        suspect = !fenced_block_looks_intact(block);
        block = suspect ? block : block_next(block);
    }
    RACY_READS(End);
    lane->walk_credit = credit < 0 ? credit : 0;
    lane->next_block = suspect ? block_next(block) : block;
    fetch_ahead(lane->next_block);
    return suspect ? block_slot_start(block) : 0;
}

bool walk_is_thorough(void)
{
    return options.walk == WALK_FULL ||
           atomic_load_explicit(&early_frees, memory_order_relaxed) < SMALL_PROGRAM_FREES;
}

static bool link_is_sound(uintptr_t node, const struct queue *queue, uintptr_t *next)
{
    struct block block;
    if (!queue_follow(node, next, &block))
        return false;
    if (*next == 0)
        return node == queue->tail;
    return node != queue->tail && block.span->size_class == block_holding(node).span->size_class &&
           block_is_freed(block) && block_bytes(block).start == *next;
}

/* The block that holds the first bad link, or 0. Counting the nodes guards against a loop. */
static uintptr_t find_bad_link(const struct queue *queue)
{
    size_t left = queue->ripe;
    for (size_t age = 0; age < AGES; age++)
        left += queue->ageing[age];
    for (uintptr_t node = queue->head, next = 0; node != 0; node = next)
        if (left-- == 0 || !link_is_sound(node, queue, &next))
            return node;
    return 0;
}

/* Abandons each broken list. Returns a block with a bad link that is not yet set aside, or 0. */
static uintptr_t walk_lists(void)
{
    struct lane *lane = NULL;
    for (size_t i = 0; (lane = lane_number(i)) != NULL; i++) {
        for (struct queue *queue = lane->queues; queue < lane->queues + CLASS_COUNT; queue++) {
            uintptr_t node = find_bad_link(queue);
            if (node == 0)
                continue;
            queue_abandon(lane, queue);
            if (!(block_flags(block_holding(node)) & FLAG_SET_ASIDE))
                return node;
        }
    }
    return 0;
}

static bool bad_link_finding(uintptr_t node, const char *call, struct finding *finding)
{
    if (node == 0)
        return false;
    struct verdict verdict = {DAMAGE_LINK, {envelope_link(node), node}};
    *finding = finding_of_damage(verdict, block_facts(block_holding(node)), call);
    block_set_flag(block_holding(node), FLAG_SET_ASIDE);
    return true;
}

void walk_examine(uintptr_t address, const char *call)
{
    struct finding finding;
    world_take();
    struct block block = block_at(address);
    bool damaged = block.span != NULL && !block_intact(block);
    if (damaged)
        finding = blame_and_set_aside(block, call);
    world_release();
    if (damaged)
        report_finding(&finding);
}

INLINE bool passes(struct block block, bool margins)
{
    if (block.span->kind != SPAN_SLAB)
        return block_state(block) != STATE_LIVE ||
               (margins ? block_intact(block) : block_envelope_intact(block));
    if (!block_is_plain(block))
        return block_intact(block);
    return slab_block_looks_intact(block, slot_data(block), block.span->slot_size);
}

static bool find_damage(const char *call, bool margins, struct finding *finding)
{
    FOR_EACH_BLOCK (block) {
        if (!passes(block, margins)) {
            *finding = blame_and_set_aside(block, call);
            return true;
        }
    }
    return bad_link_finding(walk_lists(), call, finding);
}

bool walk_find_damage(const char *call, struct finding *finding)
{
    world_take();
    bool damaged = find_damage(call, true, finding);
    world_release();
    return damaged;
}

size_t walk_everything(const char *call, const ucontext_t *crash)
{
    for (size_t count = 0;; count++) {
        struct finding finding;
        if (!walk_find_damage(call, &finding))
            return count;
        finding.context = crash;
        report_finding(&finding);
    }
}

static size_t count_live(void)
{
    size_t live = 0;
    for (size_t i = 0; lane_number(i) != NULL; i++)
        live += lane_number(i)->totals.allocations - lane_number(i)->totals.frees;
    return live;
}

void walk_after_free(const char *call)
{
    struct finding finding;
    early_frees++;
    world_take();
    size_t live = options.walk == WALK_FULL ? 0 : count_live();
    bool damaged =
        live <= SMALL_PROGRAM_BLOCKS && find_damage(call, live <= BLOCKS_WITH_MARGINS, &finding);
    world_release();
    if (damaged) {
        report_finding(&finding);
        walk_everything(call, NULL);
    }
}
