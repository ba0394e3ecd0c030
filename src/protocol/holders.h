/* How code that the gcc plugin compiled without optimisation tells the library of its pointers, so
 * that a leak can be told at the line that lost it. A holder is a variable, or a word of memory,
 * that points into a block. As in rebuilt.h, nothing here may change. */
#pragma once

#include "arch/preserving.h"

#include <stddef.h>
#include <stdint.h>

/* How a pointer was given up. */
enum loss_cause {
    LOSS_UNKNOWN,
    LOSS_ASSIGNED,     /* its holder was given another value */
    LOSS_OVERWRITTEN,  /* a struct was copied over it, or a function of libc wrote there */
    LOSS_SCOPE_END,    /* its variable reached the closing brace */
    LOSS_FUNCTION_END, /* the same, of the function */
    LOSS_RETURN,
    LOSS_JUMP, /* break, continue or goto */
    LOSS_EXCEPTION,
    LOSS_RESULT, /* a function returned it, and the caller did not keep it */
    /* The library sees these by itself. */
    LOSS_HOLDER_FREED,
    LOSS_HOLDER_SHRUNK,
    LOSS_THREAD_RESULT,
};

/* A place in the code that gives up pointers, followed by two strings, either of which may be "":
 * the holder as the source spells it, and the function that is called there. */
struct holder_site {
    uint16_t cause;
    uint16_t is_parameter;
    uint32_t line, column; /* where a variable is declared */
};

#ifndef __cplusplus
#pragma GCC visibility push(default)

/* While this is 0, none of the functions below need be called. */
extern _Atomic char __heapguard_tracking;

/* A variable whose address is never taken has changed. One that ends changes to 0. */
PRESERVES_REGISTERS void __heapguard_assign(uintptr_t before, uintptr_t after,
                                            const struct holder_site *site);
/* A pointer is about to be stored. */
PRESERVES_REGISTERS void __heapguard_replace(uintptr_t address, uintptr_t value,
                                             const struct holder_site *site);
/* These bytes are about to be overwritten, or to end. */
PRESERVES_REGISTERS void __heapguard_vacate(uintptr_t address, size_t size,
                                            const struct holder_site *site);
/* These bytes have just been written. */
PRESERVES_REGISTERS void __heapguard_occupy(uintptr_t address, size_t size);
/* A function is about to return this pointer, or those in these bytes. Its variables have ended. */
PRESERVES_REGISTERS void __heapguard_return(uintptr_t value);
PRESERVES_REGISTERS void __heapguard_return_bytes(uintptr_t address, size_t size);
/* A caller has done with a result, and has not kept it. */
PRESERVES_REGISTERS void __heapguard_discard(uintptr_t value, const struct holder_site *site);
/* It is about to become the argument of a new thread. */
PRESERVES_REGISTERS void __heapguard_give_to_thread(uintptr_t value);
/* It is about to go where it cannot be followed: into a number, or to a library that may keep it.
 */
PRESERVES_REGISTERS void __heapguard_escape(uintptr_t value);

#pragma GCC visibility pop
#endif
