/* What the loader has bound, for us and for the program. */
#pragma once

#include <stdbool.h>

/* A student may well call a function of their own clone, close or qsort. The loader then gives
 * that function to every library that asks for libc's, ours included. This points our calls
 * back at libc. Call it first thing. It cannot help a static link. */
void imports_restore(void);

/* Whether the executable asks for a function whose name ends so. */
bool imports_name_ends_in(const char *ending);

/* Whether the executable was compiled by `heapguard cc`, in whole or in part. */
bool imports_has_rebuilt_code(void);
