#pragma once

#include "base/compiler.h"

/* Opens the definition of a function that compilers call by name. */
#define CALLBACK(type, name, ...)                                                                  \
    EXPORT type name(__VA_ARGS__);                                                                 \
    type name(__VA_ARGS__)

/* In such a function, an address in the instruction that called it. */
#define CALLING_PC() ((uintptr_t)__builtin_return_address(0) - 1)
