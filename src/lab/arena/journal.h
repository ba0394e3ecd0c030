/* The calls of mem.h and mymalloc.h, written down for `heapguard fits`. They are events as in
 * base/private_variables.h, in a file apart from malloc's. Not thread-safe. */
#pragma once

#include "base/private_variables.h"

/* An existing file, to which the launched process appends them. */
#define VARIABLE_JOURNAL "HEAPGUARD_PRIVATE_JOURNAL"

/* An event with no block says that the arena starts anew, and gives its size. One with this in
 * `stack` is a request that failed, so the program will never free its block. */
#define JOURNAL_REFUSED UINT32_MAX

void journal_start(void);
void journal_add(struct event event);
