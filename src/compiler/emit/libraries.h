/* What is known of the functions that the program calls, but that are not its own. */
#pragma once

#include "compiler/gcc.h"

/* Whether it is declared in a system header or built in, and defined elsewhere. NULL_TREE is not.
 */
bool is_system_function(tree callee);

/* A call that the plugin has added. */
bool is_library_call(const gimple *statement);

/* Whether a function that is defined elsewhere is known to write nothing that the marks miss. */
bool writes_are_seen(tree callee);
