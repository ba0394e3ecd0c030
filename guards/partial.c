#include "guards/partial.h"

enum { PARTS = 3 };

static uintptr_t start_of_part(struct chunk chunk, uint32_t number, size_t index)
{
    size_t last = chunk.size + chunk.rear - PART_BYTES;
    const size_t offsets[PARTS] = {0, (1 + number % (last / PART_BYTES)) * PART_BYTES, last};
    return chunk.data + offsets[index];
}

void partial_fill(struct chunk chunk, uint32_t number, uint64_t word)
{
    for (size_t i = 0; i < PARTS; i++)
        pattern_fill_long(start_of_part(chunk, number, i), PART_BYTES, word);
}

void partial_poison(struct chunk chunk, uint32_t number)
{
    chunk_mark_freed(chunk);
    partial_fill(chunk, number, poison_word(POISON_FREED, number));
}

struct verdict partial_inspect_freed(struct chunk chunk, uint32_t number)
{
    uint64_t poison = poison_word(POISON_FREED, number);
    for (size_t i = 0; i < PARTS; i++) {
        uintptr_t start = start_of_part(chunk, number, i);
        if (!pattern_holds_long(start, PART_BYTES, poison))
            return chunk_compare(DAMAGE_POISON, start, PART_BYTES, poison);
    }
    return chunk_inspect_freed_prefix(chunk);
}
