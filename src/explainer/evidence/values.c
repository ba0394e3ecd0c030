#include "explainer/evidence/values.h"

#include "explainer/program/memory.h"
#include "explainer/program/runtime.h"
#include "guards/poison.h"

static bool holds_pattern(uintptr_t address, size_t size, uint64_t fill)
{
    for (uintptr_t at = address; at < address + size; at++)
        if (memory_byte(at) != (unsigned char)pattern_at(fill, at))
            return false;
    return true;
}

/* An unset int that was copied may have come from the other half of a word. */
static bool holds_fill(uintptr_t address, size_t size, uint64_t fill)
{
    return holds_pattern(address, size, fill) ||
           (size == sizeof(int) && holds_pattern(address, size, pattern_at(fill, size)));
}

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
    return holds_fill(address, size, poison_word(POISON_FRESH, number));
}

/* The runtime fills locals and dead stack as if they were a block #0, or else a compiler does. */
static bool local_is_unset(uintptr_t address, size_t size)
{
    uint64_t fill = poison_word(POISON_FRESH, 0);
    return (holds_fill(address, size, fill) || holds_fill(address, size, fill ^ poison_key) ||
            (question.surroundings.is_rebuilt && (holds_fill(address, size, POISON_OF_GCC) ||
                                                  holds_fill(address, size, POISON_OF_CLANG)))) &&
           memory_address_info(address).module == NULL;
}

static size_t count_marked_unset(uintptr_t address, size_t size)
{
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += memory_is_unset(address + i);
    return count;
}

bool values_were_never_set(uintptr_t address, size_t size)
{
    struct block_facts block;
    if (count_marked_unset(address, size) == size)
        return true;
    return memory_block(address, &block) ? values_are_unset(&block, address, size)
                                         : local_is_unset(address, size);
}

size_t values_set_length(uintptr_t text, size_t length)
{
    size_t set = 0;
    while (set < length && !memory_is_unset(text + set) &&
           !values_were_never_set(text + set, min_size(length - set, 2)))
        set++;
    return set;
}

static enum value_state load(uintptr_t address, size_t size, uint64_t *bits)
{
    struct block_facts block;
    bool in_heap = memory_block(address, &block);
    if (in_heap &&
        (block.freed || address < block.address || address + size > block.address + block.size))
        return VALUE_UNCERTAIN;
    *bits = 0;
    if (size > sizeof *bits)
        return memory_byte(address) >= 0 ? VALUE_KNOWN : VALUE_UNCERTAIN;
    if (!memory_read(bits, address, size))
        return VALUE_UNCERTAIN;
    size_t marked = count_marked_unset(address, size);
    if (marked != 0)
        return marked == size ? VALUE_UNSET : VALUE_UNCERTAIN;
    /* One or two bytes may equal the fill by chance. */
    if (in_heap ? values_are_unset(&block, address, size) : local_is_unset(address, size))
        return size >= sizeof(int) ? VALUE_UNSET : VALUE_UNCERTAIN;
    /* What was worked out from a fill means nothing to the reader. */
    return size >= sizeof(int) && poison_is_near(*bits, in_heap ? block.number : 0)
               ? VALUE_UNCERTAIN
               : VALUE_KNOWN;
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
    if (variable->type == VALUE_ARRAY) {
        bool found = value.address != 0 && memory_byte(value.address) >= 0 &&
                     (value.state != VALUE_UNCERTAIN || variable->size < sizeof(int));
        return (struct value){found ? VALUE_KNOWN : VALUE_UNCERTAIN, variable, value.address,
                              value.address};
    }
    if (!variable->in_memory && variable->size >= sizeof(int) && poison_is_near(value.bits, 0))
        value.state = VALUE_UNCERTAIN;
    size_t unused = 64 - 8 * variable->size;
    value.bits <<= unused;
    value.bits = variable->type == VALUE_SIGNED || variable->type == VALUE_CHARACTER
                     ? (uint64_t)((int64_t)value.bits >> unused)
                     : value.bits >> unused;
    return value;
}
