/* Any call of the malloc family at all: at start-up, in a signal handler, for the arena, or with an
 * observer. calls.h has the contract. */
#pragma once

#include "runtime/heap/request.h"

/* Set once this thread's calls need only a stack, a number and the heap, where it has a lane. */
extern HIDDEN THREAD_LOCAL bool careful_is_needless;

/* Resizes `old`, if there is one. Of the request's call, only the name and family are given. */
void *careful_obtain(const struct caller *caller, void *old, struct request request);

void careful_release(const char *name, const struct caller *caller, void *pointer,
                     enum family family);

/* Notes that a request could not be served. */
void careful_fail(const struct request *request);

bool careful_find_block(uintptr_t address, struct block_facts *facts);
