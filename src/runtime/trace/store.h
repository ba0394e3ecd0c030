/* Each distinct stack, kept once. */
#pragma once

#include "runtime/trace/trace.h"

/* Guards all writing in trace/. */
extern HIDDEN struct lock trace_writer_lock;

/* `count` is from 1 to `options.frames`. */
stack_id store_intern(const uintptr_t *pcs, size_t count);

/* Stacks through unloaded code stay readable, but the same addresses now make a new stack.
 * Returns the last id given out. Hold trace_writer_lock. */
stack_id store_retire(struct range code);
