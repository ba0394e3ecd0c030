/* Tells a use of a value from a copy and from a mask. A correct program may copy bits that have no
 * value, and may set some bits of a word before the others. */
#pragma once

#include "compiler/gcc.h"

/* From the weakest to the strongest. Up to `returned`, the unset bits pass on to a result. */
enum class use {
    none,
    copied,
    masked,
    returned, /* a copy that only `return` reads */
    stored,
    value,
    followed, /* as a pointer, an index or a length */
};

/* Whether values of this type can have companions. */
bool is_scalar(tree type);

/* Whether a value is no variable of the program's. */
bool is_temporary(tree value);

/* The result of a PHI node or an assignment. */
inline tree value_made_by(gimple *statement)
{
    return gimple_code(statement) == GIMPLE_PHI ? gimple_phi_result(statement)
                                                : gimple_assign_lhs(statement);
}

/* Whether a statement may bring unset bits to the place that it stores to. At any stage. */
bool may_store_unset_bits(gimple *statement);

/* What one statement does with a value that it reads. */
use use_by(gimple *statement, tree value);

/* The same, but `followed` if it is the start of an address, later in the same expression. */
use purpose_of(gimple *statement, tree value);

/* The bits of a value that a use looks at. gcc rewrites a test of the highest bits, as in
 * `word & 0x80000000` and `word >> 3`, as a comparison. */
uint64_t bits_used_by(gimple *statement, tree value);

/* The `how` of protocol/rebuilt.h. */
tree how_used(tree value, use purpose, unsigned more = 0);
