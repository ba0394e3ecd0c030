/* The fills of fresh and of freed memory. From its lowest byte, a fill word is
 *
 *     | F6 | 81 | block number: five bytes of 10xxxxxx | FB fresh, FD freed |
 *
 * No byte is 0, 0xFF or ASCII. As a pointer it faults, and the crash can still tell which block
 * the pointer was read from, even after a member's offset was added to it. */
#pragma once

#include "guards/pattern.h"

enum poison { POISON_NONE = 0, POISON_FRESH = 0xFB, POISON_FREED = 0xFD };

/* Bits that are flipped in the fresh fill. With rebuilt code they are random, so that no input can
 * be sure to pass for memory that was never set. */
extern HIDDEN uint64_t poison_key;
#define POISON_KEY_BITS 0x003F3F3F3F3F1F76

/* The bits of a block number that a fill keeps. */
enum { POISON_NUMBER_MASK = (1 << 30) - 1 };

INLINE uint64_t poison_word(enum poison poison, uint32_t number)
{
    uint64_t n = number;
    /* Four bytes keep their low six bits in place; one product gathers those that they lose. */
    uint64_t rest = (n & 0xC0C0C0) * (1 << 26 | 1 << 20 | 1 << 14) & 0x3F00000000;
    uint64_t word = (uint64_t)poison << 56 | (rest | (n & 0x3F3F3F3F)) << 16 | 0x00808080808081F6;
    return poison == POISON_FRESH ? word ^ poison_key : word;
}

INLINE void poison_write(uintptr_t start, size_t length, enum poison poison, uint32_t number)
{
    pattern_fill(start, length, poison_word(poison, number));
}

/* What the compilers put in a scalar that has no value and no place in memory. */
#define POISON_OF_GCC 0xFEFEFEFEFEFEFEFE
#define POISON_OF_CLANG 0xAAAAAAAAAAAAAAAA

/* Whether a number of four or eight bytes is gcc's, or is that block's fresh fill, give or take a
 * little arithmetic. */
bool poison_is_near(uint64_t value, uint32_t number);

/* Which fill a bad pointer came from, if any, and the number in it. */
enum poison poison_recognize(uint64_t pointer, uint32_t *number);
