/* The last look at every block, which each way of ending takes. */
#pragma once

#include "base/compiler.h"

#include <ucontext.h>

/* Reports all damage, which usually aborts. `death` is the signal's context, or NULL. False if the
 * heap cannot be checked from here: in the child of a vfork, or inside heapguard. */
bool damage_check(const ucontext_t *death);

/* The same, for an end that is to keep its status. */
bool damage_check_and_go_on(const ucontext_t *death);
