/* What the loader has bound a module's references to, and how to bind them anew.
 *
 * ISO C leaves names such as poll, clone and send to the program. The loader knows only names: it
 * gives the program's clone to us, and our poll to the program. Call these with this_thread.busy
 * set, and not from a signal handler. They cannot help a static link. */
#pragma once

#include <stdbool.h>

/* Points our own calls back at the system's functions. Call it before the others, once libc has
 * started. */
void imports_restore(void);

/* The function that comes after ours, in its current version, and never the program's own. NULL if
 * there is none. */
void *imports_system_function(const char *name);

/* What a library of the program's own defines under this name after ours, or NULL. One that is
 * preloaded, or is the system's, only stands in for the function, and does not count. */
void *imports_own_symbol(const char *name);

/* Has every other module use `symbol` where it would use ours of that name. */
void imports_step_aside(const char *name, void *symbol);

/* Whether the module at `address` refers to a name that starts so. */
bool imports_refer_to(const void *address, const char *prefix);

/* Whether `test` holds for an address in some module of the program's own, or in the executable. */
bool imports_any_own_module(bool (*test)(const void *address));

/* Whether the executable asks for a function whose name ends so. */
bool imports_name_ends_in(const char *ending);

/* Whether the executable was compiled by `heapguard cc`, in whole or in part. */
bool imports_has_rebuilt_code(void);
