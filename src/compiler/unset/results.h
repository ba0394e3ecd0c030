/* The result of a function that ended with no `return`. C allows such an end as long as the result
 * is ignored, so the function only says how it ended, and its caller asks. Only in unoptimised
 * code. */
#pragma once

#include "compiler/unset/companion.h"

/* Whether the statement is a call that may give such a result. */
bool result_may_be_missing(gimple *statement);

/* Gives a value to the companions of that call's result. */
void result_ask_after(gcall *call, companion result);

struct function_end {
    greturn *statement;
    tree origin; /* of a result that it only hands on, and that may be missing; else NULL_TREE */
};

/* Has the current function say how it ends, if that is in doubt, and check the structs that it
 * takes from others. */
void results_tell(const vec<function_end> &ends);

/* The address of the function that is called, for use before or after the call. */
tree callee_address(gcall *call);
