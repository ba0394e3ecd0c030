/* What rebuilt code says of the variables that gcc's own pass does not guard. It belongs to the
 * joint of rebuilt.h, so nothing here may change either. These are ordinary calls. */
#pragma once

#include "protocol/rebuilt.h"

#pragma GCC visibility push(default)

/* A variable-length array is about to be made, with this as one of its dimensions. */
void __heapguard_array_length(ptrdiff_t length, const struct rebuilt_local *local);

/* main has begun. It goes on with the array that this returns: `argv`, or a copy in `room`. */
char **__heapguard_arguments(char **argv, char **room, size_t slots);

/* From a constructor: the calling thread's copy of a thread-local variable, whose size is in
 * `local`. A red zone follows it. */
void __heapguard_thread_local(uintptr_t address, size_t size_with_red_zone,
                              const struct rebuilt_local *local);

/* In place of a call of `extract`, the function of libstdc++ behind `stream >> word`. */
typedef void extractor(void *stream, char *word, ptrdiff_t limit);
void __heapguard_extract(void *stream, char *word, ptrdiff_t limit, extractor *extract);

#pragma GCC visibility pop
