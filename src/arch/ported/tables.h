/* Has libunwind take one step by a module's unwind tables. Call between libunwind_enter and
 * libunwind_leave. */
#pragma once

#include "arch/arch.h"

enum { KNOWN_PAGES = 8 };

/* In a made-up walk no stack is read: the word at an address is that address marked with this. */
#define MADE_UP_LOAD ((uintptr_t)0x40 << 56)

/* All zeros but `made_up`, to begin with. */
struct walk {
    bool made_up;
    const struct frame *frame;
    bool lacks_table;
    uintptr_t function;  /* the start of the last one that was looked up */
    struct range module; /* whose tables are being read */
    struct range rules;  /* those of the function that are still to be read, for signing.h */
    uintptr_t readable_pages[KNOWN_PAGES];
};

bool tables_are_loaded(void);

/* False if the word cannot be read. */
bool tables_read(struct walk *walk, uintptr_t address, uintptr_t *word);

/* Fills in `outer`, with those of the `wanted` registers that can be had, or all after a signal.
 * False at the end of the stack, at a smashed frame, and if it sets `lacks_table`. */
bool tables_step(struct walk *walk, const struct frame *frame, uint32_t wanted,
                 struct frame *outer);
