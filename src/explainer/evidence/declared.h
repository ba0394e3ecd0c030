/* What debug information and source add to the runtime's facts about a variable. */
#pragma once

#include "explainer/evidence/stacks.h"
#include "explainer/source/origins.h"

/* Its strings are kept ones, not escaped. What is not known is zero. */
struct declaration {
    const char *name;
    const char *spelling; /* of its type: "int[5]", "char *", "struct point" */
    struct type type;
    size_t size;
    bool is_cxx;
    bool is_outermost; /* a local that lasts until its function returns */
    const struct stack
        *stack;           /* of one location: the declaring line, and its function if it has one */
    uint32_t returned_at; /* the line of a `return` that gives out its address */
};

/* `fault` may be NULL. */
struct declaration declared_variable(const struct variable_facts *variable,
                                     const struct stack *fault);

/* The largest local of the user's frames. Its size is 0 if it has a variable length. */
struct declaration declared_largest_local(const struct stack *fault);
