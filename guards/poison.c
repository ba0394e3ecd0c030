#include "guards/poison.h"

enum { OFFSET_BITS = 16 };

uint64_t poison_key;

static uint32_t number_in(uint64_t word)
{
    uint32_t rest = (uint32_t)(word >> 48);
    return ((uint32_t)(word >> OFFSET_BITS) & 0x3F3F3F3F) | (rest & 0x03) << 6 |
           (rest & 0x0C) << 12 | (rest & 0x30) << 18;
}

enum poison poison_recognize(uint64_t pointer, uint32_t *number)
{
    *number = number_in(pointer);
    if (pointer >> OFFSET_BITS == poison_word(POISON_FREED, *number) >> OFFSET_BITS)
        return POISON_FREED;
    uint32_t keyed = number_in(pointer ^ poison_key);
    if (pointer >> OFFSET_BITS != poison_word(POISON_FRESH, keyed) >> OFFSET_BITS)
        return POISON_NONE;
    /* Dead stack is filled as block 0, with no key. */
    *number = *number == 0 ? 0 : keyed;
    return POISON_FRESH;
}

static bool is_near(uint64_t value, uint64_t fill)
{
    return value - fill + (1 << OFFSET_BITS) < 2 << OFFSET_BITS;
}

static bool is_near_half(uint64_t value, uint32_t half)
{
    return is_near(value, half) || is_near(value, (uint64_t)(int32_t)half);
}

static bool is_near_any_part(uint64_t value, uint64_t fill)
{
    return is_near(value, fill) || is_near_half(value, (uint32_t)fill) ||
           is_near_half(value, (uint32_t)(fill >> 32));
}

bool poison_is_near(uint64_t value, uint32_t number)
{
    return is_near_any_part(value, POISON_OF_GCC) ||
           is_near_any_part(value, poison_word(POISON_FRESH, number));
}
