#pragma once

#include "base/compiler.h"

/* Opens the definition of a function that compilers call by name. */
#define CALLBACK(type, name, ...)                                                                  \
    EXPORT type name(__VA_ARGS__);                                                                 \
    type name(__VA_ARGS__)
