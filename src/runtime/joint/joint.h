/* The one joint between the checker and the lab (src/lab). The lab may put an allocator of its own
 * behind malloc, and may have blocks that rebuilt code is checked against. */
#pragma once

#include "runtime/heap/lookup.h"
#include "runtime/heap/request.h"
#include "runtime/heap/totals.h"

/* What serves malloc. The contracts are those of the process heap's own functions. */
struct allocator {
    void *(*allocate)(const struct request *request);
    void *(*resize)(void *pointer, const struct request *request);
    void (*free)(void *pointer, const struct call *call);
    block_finder *find;
    size_t (*check)(const char *call, const ucontext_t *crash);
    struct usage (*usage)(void);
    /* Takes all its locks, the world among them. */
    void (*lock)(void), (*unlock)(void);
    /* Each live block; in address order, unless this is the process heap. Hold the lock. */
    void (*visit)(block_visitor *visit, void *argument);
};

extern HIDDEN const struct allocator heap_allocator;
extern HIDDEN const struct allocator *allocator;

INLINE bool allocator_is_heap(void)
{
    return allocator == &heap_allocator;
}

/* The lab defines these two. The first is called at start-up, and may change `allocator`. */
void lab_start(void);
/* The block of the lab's that an address lies in or beside. May lock: set this_thread.busy. */
bool lab_find_block(uintptr_t address, struct block_facts *block);
