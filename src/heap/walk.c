#include "heap/walk.h"

#include "heap/blame.h"
#include "heap/fenced.h"
#include "heap/queue.h"
#include "report/report.h"

enum {
    SMALL_PROGRAM_FREES = 1000,
    SMALL_PROGRAM_BLOCKS = 1000,
    LINKS_PER_FREE = 2,
    /* Each free earns this many bytes of checking, so that big blocks cost no more than small. */
    CREDIT_PER_FREE = 64,
};

#if defined(__SANITIZE_THREAD__) || defined(HEAPGUARD_THREAD_SANITIZER)
/* A look at other threads' blocks races by design: walk_examine confirms under the locks. */
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#define RACY_READS(Edge) AnnotateIgnoreReads##Edge(__FILE__, __LINE__)
#else
#define RACY_READS(Edge) ((void)0)
#endif

static uintptr_t walk_links(struct lane *lane)
{
    for (int i = 0; i < LINKS_PER_FREE; i++) {
        uintptr_t node = lane->next_node;
        if (node == 0) {
            lane->walked_class = (lane->walked_class + 1) % CLASS_COUNT;
            lane->next_node = lane->queues[lane->walked_class].head;
        } else if (UNLIKELY(!queue_follow(node, &lane->next_node))) {
            lane->next_node = 0;
            return node;
        }
    }
    __builtin_prefetch((const void *)envelope_link(lane->next_node));
    return 0;
}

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

static uintptr_t walk_a_block(struct lane *lane)
{
    lane->walk_credit += CREDIT_PER_FREE;
    if (lane->walk_credit <= 0)
        return 0;
    struct block block = lane->next_block.span != NULL ? lane->next_block : block_first(newest_span);
    lane->next_block = block_next(block);
    bool slab = block.span->kind == SPAN_SLAB;
    size_t cost = !slab ? WIDEST_CANARY : block_is_freed(block) ? block.span->slot_size : 0;
    lane->walk_credit -= (ptrdiff_t)max_size(cost, CREDIT_PER_FREE);
    RACY_READS(Begin);
    bool intact = slab ? slab_block_looks_intact(block) : fenced_block_looks_intact(block);
    RACY_READS(End);
    return intact ? 0 : block_slot_start(block);
}

uintptr_t walk_on(struct lane *lane)
{
    uintptr_t suspect = walk_links(lane);
    return suspect != 0 ? suspect : walk_a_block(lane);
}

bool walk_wants_everything(void)
{
    static _Atomic size_t frees;
    if (options.walk == WALK_FULL)
        return true;
    if (LIKELY(atomic_load_explicit(&frees, memory_order_relaxed) >= SMALL_PROGRAM_FREES))
        return false;
    frees++;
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
