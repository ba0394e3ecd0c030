/* The executable and its libraries, by address. Takes no loader lock. */
#pragma once

#include "runtime/trace/trace.h"

struct module {
    const char *path; /* never freed while the module is loaded; absolute for the executable */
    uintptr_t bias;   /* an address less this is the address in the file */
    struct range range;
};

/* The module that holds `address`, code or data. For a frame of a stored stack, pass that
 * stack: a library that has been unloaded since is then still found. Else pass STACK_NONE. */
bool module_find(uintptr_t address, stack_id stack, struct module *module);

/* Whether a file belongs to the system, as libc and /usr/bin/sort do, and not to the user. */
bool module_is_system(const char *path);

/* Whether it is one of the system's beyond those of C and C++ themselves, as readline is. */
bool module_is_other_library(const char *path);

/* The innermost frame of a stack that is in the user's own code, or 0. */
uintptr_t module_first_user_frame(stack_id stack);

/* Where the dynamic loader lies. It works before any constructor has run. */
struct range module_loader(void);

/* The rest are for trace/ itself. */

/* Notes the module at `pc`, so that its unloading will be noticed. False if that cannot be
 * promised. Hold trace_writer_lock. */
bool module_watch(uintptr_t pc);

/* The watched module whose link map this is, or NULL. */
const struct module *module_of_link_map(const void *pointer);

/* It has been unloaded, and no stack after this one runs through it. Hold trace_writer_lock. */
void module_unwatch(const void *link_map, stack_id last_stack);
