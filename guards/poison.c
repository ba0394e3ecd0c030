#include "guards/poison.h"

enum { OFFSET_BITS = 16 };

enum poison poison_recognize(uint64_t pointer, uint32_t *number)
{
    uint32_t rest = (uint32_t)(pointer >> 48);
    *number = ((uint32_t)(pointer >> OFFSET_BITS) & 0x3F3F3F3F) | (rest & 0x03) << 6 |
              (rest & 0x0C) << 12 | (rest & 0x30) << 18;
    if (pointer >> OFFSET_BITS == poison_word(POISON_FRESH, *number) >> OFFSET_BITS)
        return POISON_FRESH;
    if (pointer >> OFFSET_BITS == poison_word(POISON_FREED, *number) >> OFFSET_BITS)
        return POISON_FREED;
    return POISON_NONE;
}
