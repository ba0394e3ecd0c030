#include "guards/envelope.h"

static struct verdict compare(enum damage damage, uintptr_t start, size_t length, uint64_t word)
{
    size_t first = pattern_first_change(start, length, word);
    if (first == length)
        return (struct verdict){.damage = DAMAGE_NONE};
    size_t last = pattern_last_change(start, length, word);
    return (struct verdict){damage, {start + first, start + last}};
}

static struct verdict inspect_header(struct envelope block, bool freed)
{
    uintptr_t header = envelope_header(block);
    uint64_t word = header_word(block.size, freed, secret_key(block.data));
    return compare(DAMAGE_HEADER, header, HEADER_BYTES, pattern_at(word, -header));
}

struct verdict envelope_inspect_rear(struct envelope block)
{
    uint64_t canary = canary_word(secret_key(block.data));
    return compare(DAMAGE_REAR, block.data + block.size, block.rear, canary);
}

struct verdict envelope_inspect_front(struct envelope block, struct range bytes)
{
    uint64_t canary = canary_word(canary_front_key(secret_key(block.data)));
    return compare(DAMAGE_FRONT, bytes.start, range_length(bytes), canary);
}

struct verdict envelope_inspect(struct envelope block)
{
    struct verdict rear = envelope_inspect_rear(block);
    struct verdict front =
        envelope_inspect_front(block, (struct range){block.data - block.front, block.data});
    if (rear.damage != DAMAGE_NONE)
        return rear;
    return front.damage != DAMAGE_NONE ? front : inspect_header(block, false);
}

struct verdict envelope_inspect_freed(struct envelope block, uint32_t number)
{
    struct verdict poison = compare(DAMAGE_POISON, block.data, block.size + block.rear,
                                    poison_word(POISON_FREED, number));
    if (poison.damage != DAMAGE_NONE)
        return poison;
    uintptr_t next = 0;
    if (!link_read(envelope_link(block.data), secret_key(block.data), &next))
        return (struct verdict){DAMAGE_LINK, {envelope_link(block.data), block.data}};
    return inspect_header(block, true);
}
