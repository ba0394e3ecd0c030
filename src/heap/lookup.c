#include "heap/lookup.h"

#include "heap/lane.h"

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

enum poison lookup_poisoned_pointer(uintptr_t pointer, struct block_facts *facts)
{
    uint32_t number = 0;
    enum poison poison = poison_recognize(pointer, &number);
    if (poison == POISON_NONE)
        return poison;
    *facts = (struct block_facts){0};
    world_take();
    FOR_EACH_BLOCK (block)
        if (has_fill(block, poison, number))
            *facts = block_facts(block);
    world_release();
    return poison;
}

void lookup_visit(void (*visit)(const struct block_facts *facts, void *argument), void *argument)
{
    world_take();
    FOR_EACH_BLOCK (block) {
        if (block_state(block) == STATE_LIVE && block_record(block)->number != 0) {
            struct block_facts facts = block_facts(block);
            visit(&facts, argument);
        }
    }
    world_release();
}
