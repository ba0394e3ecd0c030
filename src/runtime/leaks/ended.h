/* The threads that have ended. libc keeps their stacks, where nothing counts as a root but the
 * result of a thread that can still be joined. */
#pragma once

#include "runtime/leaks/pause.h"

#include <pthread.h>

/* libc's thread descriptor, which holds the result, lies within this of pthread_self. */
enum { THREAD_DESCRIPTOR_BYTES = 2560 };

/* A thread calls these as it starts and as it ends, unless its stack is the program's own memory.
 * Set this_thread.busy. */
void ended_note_start(void);
void ended_note_end(void);

/* It has been joined or detached. */
void ended_note_collected(pthread_t thread);

struct ended_thread {
    struct range stack;
    struct range descriptor; /* empty once nobody can ask for the result */
};

/* Each in turn whose stack is in `mapping`, from `*cursor` = 0; false after the last. */
bool ended_next(size_t *cursor, struct range mapping, const struct paused_thread *running,
                struct ended_thread *thread);
