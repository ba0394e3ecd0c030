#include "runtime/heap/lookup.h"

#include "runtime/heap/inherited.h"
#include "runtime/heap/thread_heap.h"

bool lookup_block(uintptr_t address, struct block_facts *facts)
{
    *facts = block_facts(block_nearest(address));
    return facts->address != 0;
}

static bool has_fill(struct block block, enum poison poison, uint32_t number)
{
    const struct record *record = block_record(block);
    if (poison == POISON_FREED)
        return block_is_freed(block) && (record->number & POISON_NUMBER_MASK) == number;
    return block_state(block) == STATE_LIVE && (record->fill_number & POISON_NUMBER_MASK) == number;
}

static bool find_fill(struct finding *finding)
{
    uint32_t number = 0;
    enum poison poison = poison_recognize(finding->access.address, &number);
    if (poison == POISON_NONE)
        return false;
    finding->kind = poison == POISON_FREED ? KIND_USE_AFTER_FREE : KIND_UNINITIALIZED_READ;
    /* Number 0 is in the fill of unset locals. */
    FOR_EACH_BLOCK (block)
        if (number != 0 && has_fill(block, poison, number))
            finding->block = block_facts(block);
    return true;
}

static bool find_canary(struct finding *finding)
{
    uintptr_t pointer = finding->access.address;
    FOR_EACH_BLOCK (block) {
        if (block_state(block) != STATE_LIVE)
            continue;
        uint64_t key = secret_key(block_bytes(block).start);
        bool rear = canary_is_pointer(pointer, key);
        if (rear || canary_is_pointer(pointer, canary_front_key(key))) {
            finding->kind = rear ? KIND_HEAP_OVERFLOW : KIND_HEAP_UNDERFLOW;
            finding->block = block_facts(block);
            return true;
        }
    }
    return false;
}

bool lookup_poisoned_pointer(struct finding *finding)
{
    /* Fills and canaries all have their top bit set. */
    if ((intptr_t)finding->access.address >= 0)
        return false;
    world_acquire();
    bool found = find_fill(finding) || find_canary(finding);
    world_release();
    if (found)
        finding->evidence = EVIDENCE_POISONED_POINTER;
    return found;
}

static bool is_live_and_later(struct block block, uint64_t number)
{
    return block_state(block) == STATE_LIVE && block_record(block)->number > number;
}

bool lookup_may_own_blocks(uint64_t last_inherited)
{
    struct block block;
    world_acquire();
    bool known = inherited_search_others(is_live_and_later, last_inherited, &block);
    world_release();
    return !known || block.span != NULL;
}

void lookup_visit(block_visitor *visit, void *argument)
{
    world_acquire();
    FOR_EACH_BLOCK (block) {
        if (block_state(block) == STATE_LIVE && block_record(block)->number != 0) {
            struct block_facts facts = block_facts(block);
            visit(&facts, argument);
        }
    }
    world_release();
}
