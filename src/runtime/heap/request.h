/* What is asked of the heap. */
#pragma once

#include "runtime/heap/record.h"

/* No size or alignment above this can be had, so sums of them cannot overflow. */
#define LARGEST_REQUEST ((size_t)1 << 46)

/* One call of the program's. */
struct call {
    const char *name;
    stack_id stack;
    /* Made while heapguard was at work on this thread: by libc on our behalf, or by a signal
     * handler. It gets a thread heap of its own and no walk, as it may have interrupted a change.
     */
    bool nested;
    enum family family;
};

struct request {
    size_t size;
    size_t alignment; /* a power of two; 0 for malloc's own */
    uint32_t number;  /* 0 for heapguard's own blocks */
    bool zeroed;
    struct call call;
};

/* For heap/ itself: a request, and how it is to be served. */
struct allocation {
    const struct request *request;
    bool sampled;         /* the budget picked it, or it is watched */
    bool partial;         /* the budget has no whole fill for it */
    size_t headroom;      /* for a block that grows in small steps */
    size_t inherited;     /* bytes at its start that the caller will overwrite */
    uint32_t fill_number; /* see struct record */
};

INLINE struct record allocation_record(const struct allocation *allocation, unsigned flags)
{
    const struct request *request = allocation->request;
    /* Field by field, each is one shift. */
    uint64_t traits = TRAIT(state, STATE_LIVE) | TRAIT(flags, (uint8_t)flags) |
                      TRAIT(family, request->call.family) |
                      TRAIT(alloc_stack, request->call.stack & RECORD_STACK_MASK) |
                      TRAIT(size, request->size & RECORD_SIZE_MASK);
    return (struct record){
        .number = request->number, .fill_number = allocation->fill_number, .traits = traits};
}
