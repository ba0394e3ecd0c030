/* Reads call instructions, in code that need not be loaded. */
#pragma once

#include "base/compiler.h"

struct code {
    /* NULL unless all `count` bytes are there. */
    const char *(*bytes_at)(void *file, uint64_t address, size_t count);
    void *file;
};

/* The slot that the loader fills with the address of the library function that is called just
 * before `return_address`. 0 for any other call, and where instructions cannot be read. */
uint64_t arch_slot_of_call(struct code code, uint64_t return_address);
