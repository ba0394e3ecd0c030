/* Allocating, and the parts of it that resizing needs. Hold no lock: what it finds, it reports. */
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

void *allocation_make(const struct allocation *allocation);

/* NULL if the memory cannot be had, even after giving up the quarantine. */
void *heap_allocate(const struct request *request);
