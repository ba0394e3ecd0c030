/* Reads the program's words in search of holders, and pays for that from the budget. */
#pragma once

#include "runtime/leaks/history.h"

enum { WORD = sizeof(uintptr_t) };

uintptr_t word_at(uintptr_t address);

/* The whole words among these bytes, and which sort of holders they are. In the heap, it leaves out
 * those that cannot be read. */
struct range words_of(struct range bytes, enum holder *holder);

/* Whether a pointer is also in one of the likeliest places for a copy: the frames just above
 * `stack`, and the latest blocks. */
bool words_show_copy_of(uintptr_t value, uintptr_t stack);
