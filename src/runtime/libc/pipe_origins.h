/* Where the program made its latest pipes. They are noted only under a timeout, which may ask. */
#pragma once

#include "runtime/trace/trace.h"

#include <sys/types.h>

/* `descriptor` is one end of a new pipe, or any other descriptor. Keeps errno. */
void pipe_origins_note(int descriptor, const struct caller *caller);

/* STACK_NONE if it is not known. A forked child knows its parent's. */
stack_id pipe_origins_find(ino_t inode);
bool pipe_origins_exist(void);
