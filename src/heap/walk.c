#include "heap/walk.h"

#include "heap/blame.h"
#include "heap/fenced.h"
#include "report/report.h"

enum { SMALL_PROGRAM_FREES = 1000, SMALL_PROGRAM_BLOCKS = 1000, CACHE_LINE = 64 };

static _Atomic size_t early_frees;

#if defined(__SANITIZE_THREAD__) || defined(HEAPGUARD_THREAD_SANITIZER)
/* A look at other threads' blocks races by design: walk_examine confirms under the locks. */
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#define RACY_READS(Edge) AnnotateIgnoreReads##Edge(__FILE__, __LINE__)
#else
#define RACY_READS(Edge) ((void)0)
#endif

/* Works on a copy of the record and stays inside the slot, whatever another thread does to it. */
INLINE bool slab_block_looks_intact(struct block block)
{
    const struct record *record = block_record(block);
    enum state state = block_state(block);
    size_t size = record->size;
    size_t slot_size = block.span->slot_size;
    if (state == STATE_UNUSED || block_flags(block) & FLAG_SET_ASIDE)
        return true;
    if (UNLIKELY(block_flags(block) & FLAG_ALIGNMENT || size > slot_size - BLOCK_PREFIX))
        return __libc_single_threaded ? block_intact(block) : true;
    struct envelope envelope = slot_envelope(block_slot_start(block) + BLOCK_PREFIX, size, slot_size);
    return state == STATE_LIVE ? envelope_intact(envelope)
                               : envelope_intact_freed(envelope, record->number);
}

static bool fenced_block_looks_intact(struct block block)
{
    lock_take(&fenced_lock);
    bool intact = block_intact(block);
    lock_release(&fenced_lock);
    return intact;
}

/* Blocks lie in address order, so the next turn's can be fetched while the program runs. */
static void fetch_ahead(struct block block)
{
    if (block.span == NULL || block.span->kind != SPAN_SLAB || block.span->slot_size > WIDEST_CANARY)
        return;
    for (size_t offset = 0; offset < WALK_TURN_BYTES; offset += CACHE_LINE)
        __builtin_prefetch((const char *)block_slot_start(block) + offset);
    for (size_t offset = 0; offset < WALK_TURN_BYTES / 3; offset += CACHE_LINE)
        __builtin_prefetch((const char *)block_record(block) + offset);
}

uintptr_t walk_blocks(struct lane *lane, size_t bytes)
{
    ptrdiff_t credit = lane->walk_credit + (ptrdiff_t)min_size(bytes, WALK_TURN_BYTES);
    struct block block = lane->next_block.span != NULL ? lane->next_block : block_first(newest_span);
    uintptr_t suspect = 0;
    RACY_READS(Begin);
    for (; credit > 0 && suspect == 0 && block.span != NULL; block = block_next(block)) {
        bool slab = block.span->kind == SPAN_SLAB;
        size_t size = block.span->slot_size;
        credit -= (ptrdiff_t)(slab && block_is_freed(block) ? size : min_size(size, WIDEST_CANARY));
        if (UNLIKELY(!(slab ? slab_block_looks_intact(block) : fenced_block_looks_intact(block))))
            suspect = block_slot_start(block);
    }
    RACY_READS(End);
    lane->walk_credit = credit < 0 ? credit : 0;
    lane->next_block = block;
    fetch_ahead(block);
    return suspect;
}

bool walk_is_thorough(void)
{
    return options.walk == WALK_FULL ||
           atomic_load_explicit(&early_frees, memory_order_relaxed) < SMALL_PROGRAM_FREES;
}

bool walk_wants_everything(void)
{
    if (options.walk == WALK_FULL || !walk_is_thorough())
        return options.walk == WALK_FULL;
    early_frees++;
    size_t live = 0;
    world_take();
    for (size_t i = 0; lane_number(i) != NULL; i++)
        live += lane_number(i)->totals.allocations - lane_number(i)->totals.frees;
    world_release();
    return live <= SMALL_PROGRAM_BLOCKS;
}

static bool link_is_sound(uintptr_t node, const struct queue *queue, uintptr_t *next)
{
    if (!queue_follow(node, next))
        return false;
    if (*next == 0)
        return node == queue->tail;
    struct block block = block_at(*next);
    return node != queue->tail && block.span->size_class == block_at(node).span->size_class &&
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
            if (!(block_flags(block_at(node)) & FLAG_SET_ASIDE))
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
    *finding = finding_of_damage(verdict, block_facts(block_at(node)), call);
    block_set_flag(block_at(node), FLAG_SET_ASIDE);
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

static bool find_damage(const char *call, struct finding *finding)
{
    FOR_EACH_BLOCK (block) {
        if (!block_intact(block)) {
            *finding = blame_and_set_aside(block, call);
            return true;
        }
    }
    return bad_link_finding(walk_lists(), call, finding);
}

bool walk_find_damage(const char *call, struct finding *finding)
{
    world_take();
    bool damaged = find_damage(call, finding);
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
