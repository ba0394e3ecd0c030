/* What is asked of the heap. */
#pragma once

#include "protocol/finding.h"
#include "runtime/trace/trace.h"

/* No size or alignment above this can be had, so sums of them cannot overflow. */
#define LARGEST_REQUEST ((size_t)1 << 46)

/* One call of the program's. */
struct call {
    const char *name;
    stack_id stack;
    /* Made while heapguard was at work on this thread: by libc on our behalf, or by a signal
     * handler. It gets a lane of its own and no walk, as it may have interrupted a change. */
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
