#include "explainer/evidence/values.h"

#include "explainer/program/memory.h"
#include "guards/poison.h"

bool values_are_unset(const struct block_facts *block, uintptr_t address, size_t size)
{
    /* After a realloc, the fill may have an earlier number. */
    uint64_t word = 0;
    uint32_t number = 0;
    uintptr_t start = align_down(address, sizeof word);
    if (start >= block->address && start + sizeof word <= block->address + block->size)
        memory_read(&word, start, sizeof word);
    if (poison_recognize(word, &number) != POISON_FRESH)
        number = block->number;
    uint64_t fill = poison_word(POISON_FRESH, number);
    for (uintptr_t at = address; at < address + size; at++)
        if (memory_byte(at) != (unsigned char)pattern_at(fill, at))
            return false;
    return true;
}

static enum value_state load(uintptr_t address, size_t size, uint64_t *bits)
{
    struct block_facts block;
    bool in_heap = memory_block(address, &block);
    if (in_heap &&
        (block.freed || address < block.address || address + size > block.address + block.size))
        return VALUE_UNCERTAIN;
    *bits = 0;
    if (size > sizeof *bits || !memory_read(bits, address, size))
        return VALUE_UNCERTAIN;
    if (!in_heap || !values_are_unset(&block, address, size))
        return VALUE_KNOWN;
    /* One or two bytes may equal the fill by chance. */
    return size >= sizeof(int) ? VALUE_UNSET : VALUE_UNCERTAIN;
}

struct value value_read(const struct variable *variable)
{
    struct value value = {.variable = variable, .bits = variable->start};
    if (variable->type == VALUE_NONE)
        return value;
    value.state = variable->never_assigned ? VALUE_UNSET : VALUE_KNOWN;
    if (variable->in_memory && !variable->never_assigned) {
        value.address = variable->start;
        for (size_t i = 0; i < variable->hop_count; i++) {
            if (load(value.address, sizeof(void *), &value.bits) != VALUE_KNOWN)
                return (struct value){.variable = variable};
            value.address = value.bits + variable->hops[i];
        }
        value.state = load(value.address, variable->size, &value.bits);
    }
    unsigned unused = 64 - 8 * variable->size;
    value.bits <<= unused;
    value.bits = variable->type == VALUE_SIGNED || variable->type == VALUE_CHARACTER
                     ? (uint64_t)((int64_t)value.bits >> unused)
                     : value.bits >> unused;
    return value;
}
