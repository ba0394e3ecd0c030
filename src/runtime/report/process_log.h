/* Tells `heapguard grade` which processes were checked, and whether to their end. Without that
 * command these do nothing. All but the first keep errno, and are safe in a signal handler and
 * between vfork and exec. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>

/* After options_load. The leaks of a system tool are not the student's, so it turns those off. */
void process_log_start(void);

/* Whether this process is graded, and is no forked copy. Then _exit does not excuse its leaks. */
bool process_log_is_graded(void);

/* Before each exec, with the environment that the new program gets; and after one that failed. */
void process_log_note_exec(const char *path, char *const *environment);
void process_log_note_failed_exec(void);

/* After posix_spawn has started `child`, as we do not see its exec. */
void process_log_note_spawn(pid_t child, const char *path, char *const *environment);

/* The process is ending, and all of its last checks were made. */
void process_log_note_end(void);
