/* Where the locals that can hold pointers end. gcc soon merges a function's returns and forgets its
 * scopes, so each way out of one is marked with a call first. holders.cc replaces the calls. */
#pragma once

#include "compiler/gcc.h"
#include "protocol/holders.h"

/* To data, and not a reference. */
bool is_data_pointer(tree type);
bool contains_pointers(tree type);

/* Only unoptimised code keeps each variable, and assigns to it where the source does. */
inline bool holders_are_tracked()
{
    return !optimize && sanitize_flags_p(SANITIZE_ADDRESS);
}

/* The templates of the C++ library only borrow what their variables hold. */
inline bool is_users_function()
{
    return !DECL_IN_SYSTEM_HEADER(current_function_decl);
}

/* Whether such a call marks the end of this variable. An object ends after its destructor. */
bool scopes_mark_end_of(tree variable);

/* If the statement is such a call: adds the variables that end, and says how. Else LOSS_UNKNOWN. */
loss_cause scopes_ending_at(gimple *statement, vec<tree> &variables);
