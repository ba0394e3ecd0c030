/* The last few accesses to recently used words. It is a cache of fixed size: what it forgets can
 * lose a race, and invent none. Memory that is reused is not cleared here. Each access carries a
 * stamp instead, by which one to an earlier occupant is known. */
#pragma once

#include "runtime/threads/registry.h"
#include "runtime/trace/trace.h"

enum { HISTORY_WORD = 8, HISTORY_THREAD_BITS = 24, HISTORY_LOCKS_BITS = 23 };

struct __attribute__((packed)) past_access {
    uint32_t time;  /* in its thread's slot; 0: there is none */
    uint32_t stamp; /* in the heap, the block's number; elsewhere, thread_stamp */
    uint32_t thread : HISTORY_THREAD_BITS;
    uint32_t bytes : HISTORY_WORD; /* a bit for each that it touched */
    stack_id stack : STACK_ID_BITS;
    uint32_t locks : HISTORY_LOCKS_BITS; /* see lock_sets.h */
    uint32_t writes : 1;
};

/* One word of an access by the calling thread. */
struct word_access {
    uintptr_t word;
    bool in_heap;
    bool is_new;  /* from a site that has seldom run: it is noted, whatever that pushes out */
    bool is_last; /* the memory is being freed, so it need not be noted */
    struct past_access access;
};

/* Before the second thread. False if there is no memory for it. */
bool race_history_start(void);

/* Whether its thread has done as much since it last synchronised. It needs no stack or locks. */
bool race_history_has(const struct word_access *now);

/* Notes the access. If earlier ones conflict with it and are not ordered before it, this takes them
 * out and gives one. Set this_thread.busy. */
bool race_history_add(const struct word_access *now, struct past_access *conflict);
