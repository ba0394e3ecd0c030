/* A conversion of a printf or scanf format that does not fit its argument. */
#pragma once

#include "base/compiler.h"
#include "protocol/format_arguments.h"

enum mismatch_cause {
    MISMATCH_NONE,
    MISMATCH_MISSING, /* there are only `number - 1` arguments */
    MISMATCH_TYPE,
    MISMATCH_VALUE, /* an integer of another size, and this `value` comes out wrong */
};

struct mismatch_facts {
    enum mismatch_cause cause;
    uint32_t number; /* of the argument, from 1 for the first after the format */
    bool scans;
    bool is_for_star; /* it gives the conversion's width or precision */
    struct rebuilt_argument given;
    int64_t value;
    char conversion[24], type[40];
};
