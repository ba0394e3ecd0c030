/* How far the array that holds an unset byte has been filled. */
#pragma once

#include "explainer/evidence/diagnosis.h"

struct filling {
    const char *name; /* not escaped; NULL for a block that the line has no name for */
    uintptr_t start;
    struct element element; /* its size is 0 if there is no such array */
    size_t count;
    const struct subscript *subscript; /* the one that picked the element, or NULL */
    size_t index;                      /* of the element that was used */
    size_t filled;                     /* how many from the start have a value */
    size_t next;                       /* the first after `index` that has one, or `count` */
    size_t terminator;                 /* the first '\0' among those filled, or `count` */
};

/* Of the innermost array: a row, or a member. None if a part of that element is set. */
struct filling filling_of(const struct diagnosis *diagnosis);
