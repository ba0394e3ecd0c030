/* Which process this is, and who started it. The environment is read once, at start-up, as the
 * program may overwrite it later. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>

/* The process that this memory belongs to, which the child of a vfork is not; 0 before start-up. */
extern HIDDEN pid_t process_id;

void process_start(void);

/* Whether this is the process that the user named, and not one that it started or forked. */
bool process_is_launched(void);

/* Whether an earlier `heapguard run` started some ancestor instead. */
bool process_is_descendant(void);

/* Whether this is a program of the system's, as sort, that the user's program started or became. */
bool process_is_a_tool(void);

/* Whether a program of the user's started this one, and so may be waiting to see how it ends. */
bool process_is_watched(void);
