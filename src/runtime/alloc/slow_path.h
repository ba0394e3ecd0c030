/* Any call of the malloc family at all: at start-up, in a signal handler, for another allocator, or
 * with an observer. fast_path.h has the contract. */
#pragma once

#include "runtime/heap/request.h"

/* Set once this thread's calls need only a stack, a number and the heap, where it has a thread
 * heap. */
extern HIDDEN THREAD_LOCAL bool fast_path_is_open;

/* Resizes `old`, if there is one. Of the request's call, only the name and family are given. */
void *slow_path_allocate(const struct caller *caller, void *old, struct request request);

void slow_path_free(const char *name, const struct caller *caller, void *pointer,
                    enum family family);

/* Notes that a request could not be served. */
void slow_path_fail(const struct request *request);
