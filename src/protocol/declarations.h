/* What rebuilt code says of the variables that gcc's own pass does not guard. It belongs to the
 * joint of rebuilt.h, so nothing here may change either. These are ordinary calls. */
#pragma once

#include "protocol/rebuilt.h"

#pragma GCC visibility push(default)

/* A variable-length array is about to be made, with this as one of its dimensions. */
void __heapguard_array_length(ptrdiff_t length, const struct rebuilt_local *local);

/* main has begun. It goes on with the array that this returns. */
char **__heapguard_arguments(char **argv);

/* From a constructor: the calling thread's copy of a thread-local variable, whose size is in
 * `local`. A red zone follows it. */
void __heapguard_thread_local(uintptr_t address, size_t size_with_red_zone,
                              const struct rebuilt_local *local);

#pragma GCC visibility pop
