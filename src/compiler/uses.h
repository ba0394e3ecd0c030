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

/* The result of a PHI node or an assignment. */
inline tree value_made_by(gimple *statement)
{
    return gimple_code(statement) == GIMPLE_PHI ? gimple_phi_result(statement)
                                                : gimple_assign_lhs(statement);
}

/* The store that takes what a statement loads straight to memory, if both are whole bytes that can
 * have marks: the statement itself, or the next. Else null. */
gimple *copying_store(gassign *load);

/* Whether a statement may bring unset bits to the place that it stores to. At any stage. */
bool may_store_unset_bits(gimple *statement);

/* What one statement does with a value that it reads. */
use use_by(gimple *statement, tree value);

/* The same, but `followed` if it is the start of an address, later in the same expression. */
use purpose_of(gimple *statement, tree value);

/* How a value that has just been loaded is sure to be used at once, in all of its bits: `value` or
 * `followed`. Else `none`. */
use immediate_use(gassign *load);

/* How many of its first bytes survive, if all that is done with it is `& constant`; else 0. */
HOST_WIDE_INT bytes_kept_of(gimple *load);

/* The `how` of protocol/rebuilt.h. */
tree how_used(tree value, use purpose, unsigned more = 0);
