/* Each distinct stack, kept once. */
#pragma once

#include "runtime/trace/trace.h"

/* Guards all writing in trace/. */
extern HIDDEN struct lock trace_writer_lock;

/* `count` is from 1 to `options.frames`. The hash is never 0. */
uint64_t store_hash(const uintptr_t *pcs, size_t count);

/* STACK_NONE if it is not there. */
stack_id store_find(const uintptr_t *pcs, size_t count);

/* Which is also the last id given out. */
stack_id store_count(void);

/* STACK_NONE if there is no room. Hold trace_writer_lock. */
stack_id store_add(const uintptr_t *pcs, size_t count);

/* Stacks through unloaded code stay readable, but the same addresses now make a new stack.
 * Hold trace_writer_lock. */
void store_retire(struct range code);
