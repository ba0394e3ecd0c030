#include "runtime/heap/walk.h"

#include "runtime/heap/corruption.h"
#include "runtime/heap/fenced.h"
#include "runtime/heap/inherited.h"
#include "runtime/heap/slot.h"
#include "runtime/report/report.h"

/* While a program is this small, every free walks the whole heap. The margin before a fenced block
 * fills most of a page, so margins are part of that walk only while the blocks are fewer still. */
enum { SMALL_PROGRAM_FREES = 1000, SMALL_PROGRAM_BLOCKS = 1000, BLOCKS_WITH_MARGINS = 100 };

static _Atomic size_t early_frees, full_walks;

#if defined(HEAPGUARD_THREAD_SANITIZER)
/* A look at other threads' blocks races by design: walk_examine confirms under the locks. */
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#define RACY_READS(Edge) AnnotateIgnoreReads##Edge(__FILE__, __LINE__)
#else
#define RACY_READS(Edge) ((void)0)
#endif

/* Works on a copy of the record and stays inside the slot, whatever another thread does to it. */
INLINE bool slot_looks_intact(const struct record *shared, uintptr_t data, size_t slot_size)
{
    struct record record = record_read(shared);
    if (UNLIKELY(!record_is_regular(record)))
        return __libc_single_threaded ? block_intact(block_holding(data)) : true;
    struct chunk chunk = slot_chunk(data, record.size, slot_size);
    if (record.state == STATE_LIVE)
        return chunk_intact(chunk);
    return record.state == STATE_UNUSED || chunk_intact_freed(chunk, record.number);
}

static bool fenced_block_looks_intact(struct block block)
{
    lock_acquire(&fenced_lock);
    bool intact = block_chunk_intact(block);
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

/* How many of the slots from `first` on look intact, up to `count`. */
INLINE size_t count_intact(struct block first, size_t count, size_t slot_size)
{
    const struct record *record = block_record(first);
    uintptr_t data = slot_data(first);
    size_t done = 0;
    while (done < count &&
           LIKELY(slot_looks_intact(record + done, data + done * slot_size, slot_size)))
        done++;
    return done;
}

/* Moves `block` on through its span, and spends the credit; or to a suspect, and returns false. */
static bool walk_slab(struct block *block, ptrdiff_t *credit)
{
    const size_t slot_size = block->span->slot_size;
    const size_t end = atomic_load_explicit(&block->span->used_slots, memory_order_relaxed);
    size_t count = 1;
    size_t done = 0;
    if (slot_size <= LARGEST_SMALL_SLOT) {
        count = min_size(end - block->slot, (size_t)(*credit - 1) / slot_size + 1);
        done = count_intact(*block, count, slot_size);
        *credit -= (ptrdiff_t)(count * slot_size);
    } else {
        done = count_intact(*block, count, slot_size);
        *credit -= (ptrdiff_t)(block_is_freed(*block) ? slot_size : WIDEST_CANARY);
    }
    block->slot += done;
    if (block->slot == end)
        *block = block_first(block->span->older);
    return done == count;
}

uintptr_t walk_blocks(struct thread_heap *heap, size_t bytes)
{
    ptrdiff_t credit = heap->walk_credit + (ptrdiff_t)min_size(bytes, WALK_TURN_BYTES);
    struct block block =
        heap->next_block.span != NULL ? heap->next_block : block_first(newest_span);
    bool suspect = false;
    RACY_READS(Begin);
    while (credit > 0 && !suspect && block.span != NULL) {
        if (block.span->kind == SPAN_SLAB) {
            suspect = !walk_slab(&block, &credit);
            continue;
        }
        credit -= WIDEST_CANARY;
        suspect = !fenced_block_looks_intact(block);
        block = suspect ? block : block_next(block);
    }
    RACY_READS(End);
    heap->walk_credit = credit < 0 ? credit : 0;
    heap->next_block = suspect ? block_next(block) : block;
    fetch_ahead(heap->next_block);
    return suspect ? block_slot_start(block) : 0;
}

bool walk_is_thorough(void)
{
    return options.walk == WALK_FULL ||
           atomic_load_explicit(&early_frees, memory_order_relaxed) < SMALL_PROGRAM_FREES;
}

static bool link_is_sound(uintptr_t node, const struct free_list *list, uintptr_t *next)
{
    struct slot slot;
    if (!free_list_follow(node, &slot))
        return false;
    *next = slot.data;
    if (*next == 0)
        return node == list->tail;
    struct block block = block_holding(chunk_link(*next));
    return node != list->tail && block.span->size_class == block_holding(node).span->size_class &&
           block_is_freed(block) && block_bytes(block).start == *next;
}

/* The block that holds the first bad link, or 0. Counting the nodes guards against a loop. */
static uintptr_t find_bad_link(const struct free_list *list)
{
    uint32_t left = list->pushed - list->popped;
    for (uintptr_t node = list->head.data, next = 0; node != 0; node = next)
        if (left-- == 0 || !link_is_sound(node, list, &next))
            return node;
    return 0;
}

/* Abandons each broken list. Returns a block with a bad link that is not yet set aside, or 0. */
static uintptr_t walk_lists(void)
{
    struct thread_heap *heap = NULL;
    for (size_t i = 0; (heap = thread_heap_at(i)) != NULL; i++) {
        for (struct free_list *list = heap->lists; list < heap->lists + CLASS_COUNT; list++) {
            uintptr_t node = find_bad_link(list);
            if (node == 0)
                continue;
            free_list_abandon(heap, list);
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
    struct verdict verdict = {DAMAGE_LINK, {chunk_link(node), node}};
    *finding = finding_of_damage(verdict, block_facts(block_holding(node)), call);
    block_set_flag(block_holding(node), FLAG_SET_ASIDE);
    return true;
}

void walk_examine(uintptr_t address, const char *call)
{
    struct finding finding;
    world_acquire();
    struct block block = block_at(address);
    bool damaged = block.span != NULL && !block_intact(block);
    if (damaged)
        finding = corruption_diagnose(block, call);
    world_release();
    if (damaged)
        report_finding(&finding);
}

INLINE bool passes_full_walk(struct block block, bool margins)
{
    if (block.span->kind != SPAN_SLAB)
        return block_state(block) != STATE_LIVE ||
               (margins ? block_intact(block) : block_chunk_intact(block));
    if (!record_is_regular(record_read(block_record(block))))
        return block_intact(block);
    return slot_looks_intact(block_record(block), slot_data(block), block.span->slot_size);
}

static bool find_damage(const char *call, bool margins, struct finding *finding)
{
    FOR_EACH_BLOCK (block) {
        if (!passes_full_walk(block, margins)) {
            *finding = corruption_diagnose(block, call);
            return true;
        }
    }
    return bad_link_finding(walk_lists(), call, finding);
}

static bool is_damaged(struct block block, uint64_t unused)
{
    (void)unused;
    return !passes_full_walk(block, true);
}

bool walk_find_damage(const char *call, struct finding *finding)
{
    struct block block = {0};
    world_acquire();
    bool damaged = false;
    /* The lists are then left out, as they would lead back to the inherited pages. */
    if (call != NULL || !inherited_search_others(is_damaged, 0, &block))
        damaged = find_damage(call, true, finding);
    else if ((damaged = block.span != NULL))
        *finding = corruption_diagnose(block, call);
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
    for (size_t i = 0; thread_heap_at(i) != NULL; i++)
        live += thread_heap_at(i)->totals.allocations - thread_heap_at(i)->totals.frees;
    return live;
}

void walk_after_free(const char *call)
{
    struct finding finding;
    early_frees++;
    size_t walks_before = full_walks;
    world_acquire();
    /* Another thread's walk, begun since this free, has seen all that this one would. */
    if (full_walks != walks_before) {
        world_release();
        return;
    }
    full_walks++;
    size_t live = options.walk == WALK_FULL ? 0 : count_live();
    bool damaged =
        live <= SMALL_PROGRAM_BLOCKS && find_damage(call, live <= BLOCKS_WITH_MARGINS, &finding);
    world_release();
    if (damaged) {
        report_finding(&finding);
        walk_everything(call, NULL);
    }
}
