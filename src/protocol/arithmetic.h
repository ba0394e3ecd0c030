/* What rebuilt code says of arithmetic that has no defined result. It belongs to the joint of
 * rebuilt.h, so nothing here may change either. */
#pragma once

#include "arch/preserving.h"

#include <stddef.h>

enum arithmetic_operation {
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_NEGATE,   /* of the left operand, as are the next two */
    OPERATION_ABSOLUTE, /* abs */
    OPERATION_CONVERT,  /* from the bits of a double */
    OPERATION_SHIFT,    /* the left operand is the count */
};

enum {
    ARITHMETIC_UNSIGNED = 1 << 0,  /* the type is */
    ARITHMETIC_LONG_LONG = 1 << 1, /* the type is, and not long */
    ARITHMETIC_WIDENED = 1 << 2,   /* the result goes on to be converted to a wider type */
    ARITHMETIC_HALVED = 1 << 3,    /* the result is at once divided by 2 */
    /* The result steers an access or a division on the same line, which may well go wrong too. The
     * warning waits for that, or else for __heapguard_arithmetic_passed. */
    ARITHMETIC_HELD = 1 << 4,
};

union arithmetic {
    struct {
        uint8_t operation;
        uint8_t width; /* of the result's type, in bits */
        uint16_t flags;
    };
    uint32_t word;
};

#ifndef __cplusplus
#pragma GCC visibility push(default)

/* The operation is about to be done, on operands that were extended as their signs ask. */
PRESERVES_REGISTERS void __heapguard_bad_arithmetic(int64_t left, int64_t right, size_t word);
PRESERVES_REGISTERS void __heapguard_arithmetic_passed(void);

#pragma GCC visibility pop
#endif
