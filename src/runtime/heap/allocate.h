/* For heap/ itself: the parts of allocating and releasing that resizing is made of. */
#pragma once

#include "runtime/heap/block.h"
#include "runtime/heap/request.h"

struct allocation {
    const struct request *request;
    bool sampled;         /* the budget picked it, or it is watched */
    size_t headroom;      /* for a block that grows in small steps */
    size_t inherited;     /* bytes at its start that the caller will overwrite */
    uint32_t fill_number; /* see struct record */
};

bool allocation_is_sampled(const struct request *request);

/* The slot that a block needs in a slab. */
size_t allocation_slot_bytes(const struct request *request);

void *allocate(const struct allocation *allocation);

/* Frees it as `state`: STATE_FREED or STATE_MOVED. */
void release(uintptr_t pointer, const struct call *call, enum state state);

/* Reports a pointer that is not the start of a live block. */
void release_refuse(uintptr_t pointer, struct call call);
