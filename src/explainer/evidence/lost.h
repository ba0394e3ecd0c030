/* The line that gave up a leaked block's last pointer, and what that pointer was called. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Its strings are kept ones, not escaped, and NULL where they are not known. */
struct lost {
    enum loss_cause cause;
    const struct stack *stack;
    const char *pointer; /* as "node->name" */
    const char *whole;   /* what that was a part of, as "node" */
    const char *callee;
    const char *container;  /* the method of the C++ library that did it */
    struct type type;       /* of the pointer */
    bool is_parameter;      /* the pointer is one, or a member of one */
    bool is_element;        /* of an array */
    bool is_in_object;      /* a member of a C++ object that was destroyed */
    bool uses_old_value;    /* as `p = p->next` */
    bool is_realloc_result; /* as `p = realloc(p, size)` */
    /* A variable that still pointed to the block afterwards, and where it let go. */
    const char *cursor;
    const struct stack *cursor_end;
};

/* NULL unless it is a leak, and the line is known. */
const struct lost *lost_of(const struct diagnosis *diagnosis);

/* Where a block that pointed to it was freed, if that may not have been its last pointer. */
const struct stack *lost_doubtfully_at(const struct diagnosis *diagnosis);

/* Whether it is a block that a vector, a string or the like releases by itself. */
bool lost_block_is_a_containers(const struct diagnosis *diagnosis);
