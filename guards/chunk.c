#include "guards/chunk.h"

struct verdict chunk_compare(enum damage damage, uintptr_t start, size_t length, uint64_t word)
{
    size_t first = pattern_first_change(start, length, word);
    if (first == length)
        return (struct verdict){.damage = DAMAGE_NONE};
    size_t last = pattern_last_change(start, length, word);
    return (struct verdict){damage, {start + first, start + last}};
}

static struct verdict inspect_header(struct chunk chunk, bool freed)
{
    uintptr_t header = chunk_header(chunk);
    uint64_t word = header_word(chunk.size, freed, secret_key(chunk.data));
    return chunk_compare(DAMAGE_HEADER, header, HEADER_BYTES, pattern_at(word, -header));
}

struct verdict chunk_inspect_rear(struct chunk chunk)
{
    uint64_t canary = canary_word(secret_key(chunk.data));
    return chunk_compare(DAMAGE_REAR, chunk.data + chunk.size, chunk.rear, canary);
}

struct verdict chunk_inspect_front(struct chunk chunk, struct range bytes)
{
    uint64_t canary = canary_word(canary_front_key(secret_key(chunk.data)));
    return chunk_compare(DAMAGE_FRONT, bytes.start, range_length(bytes), canary);
}

struct verdict chunk_inspect(struct chunk chunk)
{
    struct verdict rear = chunk_inspect_rear(chunk);
    struct verdict front =
        chunk_inspect_front(chunk, (struct range){chunk.data - chunk.front, chunk.data});
    if (rear.damage != DAMAGE_NONE)
        return rear;
    return front.damage != DAMAGE_NONE ? front : inspect_header(chunk, false);
}

struct verdict chunk_inspect_freed(struct chunk chunk, uint32_t number)
{
    struct verdict poison = chunk_compare(DAMAGE_POISON, chunk.data, chunk.size + chunk.rear,
                                          poison_word(POISON_FREED, number));
    return poison.damage != DAMAGE_NONE ? poison : chunk_inspect_freed_prefix(chunk);
}

struct verdict chunk_inspect_freed_prefix(struct chunk chunk)
{
    uintptr_t next = 0;
    if (!link_read(chunk_link(chunk.data), secret_key(chunk.data), &next))
        return (struct verdict){DAMAGE_LINK, {chunk_link(chunk.data), chunk.data}};
    return inspect_header(chunk, true);
}
