/* What a check of libstdc++ found, read from the frame of the method that made it. */
#pragma once

#include "explainer/evidence/diagnosis.h"

enum misuse_cause { MISUSE_OTHER, MISUSE_EMPTY, MISUSE_INDEX };

struct misuse {
    enum misuse_cause cause;
    const char *type;   /* "std::vector"; "" if it is not known */
    const char *method; /* "pop_back"; likewise */
    bool has_index, has_size;
    int64_t index;
    size_t size;
    struct block_facts storage; /* of a vector's elements; its address is 0 if there is none */
    const struct subscript *subscript; /* on the line at fault, or NULL */
};

/* For KIND_CONTAINER_MISUSE. */
struct misuse misuse_read(const struct diagnosis *diagnosis);
