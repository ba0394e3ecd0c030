/* clang takes a `const` integer for a constant, as in `const int N = 26; node *table[N];`. When gcc
 * makes the code in its place, it has to do the same. */
#pragma once

#include "compiler/gcc.h"

/* If the driver asks for it, the name of such a variable stands for its value from then on. Its
 * address can then no longer be taken. */
void constants_start(const plugin_name_args *plugin);
