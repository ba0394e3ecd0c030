/* Numbers the program's blocks in the order in which they are asked for, from 1. */
#pragma once

#include "base/compiler.h"

/* The numbers that a thread has in hand: those after `last`, up to `end`. */
struct numbers {
    uint64_t last, end;
};
extern HIDDEN THREAD_LOCAL struct numbers own_numbers;

void numbers_take_more(void);

/* Its low 32 bits, which a block keeps, are never 0: that marks heapguard's own blocks. */
INLINE uint64_t numbers_next(void)
{
    if (UNLIKELY(own_numbers.last == own_numbers.end))
        numbers_take_more();
    return ++own_numbers.last;
}

/* In the child of a fork, the number of the last block that it inherited; else 0. */
extern HIDDEN uint64_t numbers_inherited;
void numbers_after_fork(void);
