/* C++'s vector, array and string, as libstdc++ lays them out. */
#pragma once

#include "explainer/evidence/diagnosis.h"

/* Where an object lies; 0 if that is not known. */
uintptr_t containers_address(struct variable object);

/* Gives the size of an element, or 0 if this is no vector that can be read. */
size_t containers_read_vector(struct type vector, uintptr_t address, struct range *elements);

/* A [] on the line at fault that went beyond a container's size(). */
struct overreach {
    const struct subscript *subscript; /* NULL if there is none */
    bool can_grow;
    bool has_size;
    size_t size;
};

struct overreach containers_overreach(const struct diagnosis *diagnosis);

/* The method of std::vector that the stack's own line called, as "push_back"; or NULL. */
const char *containers_vector_method(const struct stack *stack);

/* The same for any class of the C++ library. A destructor is as "~vector". */
const char *containers_method(const struct stack *stack);
