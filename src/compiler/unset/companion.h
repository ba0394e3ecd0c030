/* What travels with a value that may have unset bits, as protocol/rebuilt.h describes. */
#pragma once

#include "compiler/emit/emit.h"

enum { COMPANION_BITS = 64 };

struct companion {
    tree bits = size_constant(0), origin = null_pointer_node;

    bool is_set() const
    {
        return integer_zerop(bits);
    }
};

/* The bits that a value of this type has, up to 64. */
inline tree all_bits_of(tree type)
{
    unsigned count = MIN(TYPE_PRECISION(type), COMPANION_BITS);
    return build_int_cstu(size_type_node, UINT64_MAX >> (COMPANION_BITS - count));
}

/* After a test that led to `doubt`, and back to `statement`: gives `result` the companions that
 * were found in that block, and on the other ways none. */
inline void merge_after_doubt(gimple *statement, basic_block doubt, companion found,
                              companion result)
{
    merge_at(gimple_bb(statement), result.bits, doubt, found.bits, companion().bits);
    merge_at(gimple_bb(statement), result.origin, doubt, found.origin, companion().origin);
}
