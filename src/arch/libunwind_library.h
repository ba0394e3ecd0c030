/* Loads libunwind without the program noticing. */
#pragma once

#include "base/compiler.h"

/* The symbol behind one of libunwind's macros, such as unw_step. */
#define LIBUNWIND_SYMBOL(name) LIBUNWIND_QUOTE(name)
#define LIBUNWIND_QUOTE(name) #name

struct libunwind_function {
    const char *symbol;
    void *pointer; /* to the function pointer to fill in */
};

/* Fills in `functions`, then calls `first_use`. False if anything is missing or that fails. */
bool libunwind_load(const char *file, const struct libunwind_function *functions, size_t count,
                    bool (*first_use)(void));

/* Takes arch_unwind_lock. False if this thread may not unwind just now. */
bool libunwind_enter(void);
void libunwind_leave(void);
