/* The number of a stack that the library has stored. */
#pragma once

#include <stdint.h>

typedef uint32_t stack_id;
