/* Names for the threads and the locks of a finding. All come out escaped. */
#pragma once

#include "explainer/evidence/diagnosis.h"

#include <stdio.h>

/* What follows the word "thread": "0 (main)", "2 (transfer)". `stack` is one of its, or NULL. */
const char *threads_name(const struct thread_origin *origin, const struct stack *stack);

/* The same for the thread at `index` of the finding's list. */
const char *threads_name_at(const struct diagnosis *diagnosis, size_t index);

/* That thread's stack, or NULL. */
const struct stack *threads_stack_at(const struct diagnosis *diagnosis, size_t index);

/* What follows the word "semaphore" or the like: its variable, as "forks[2]", or else a
 * number that it keeps throughout the report, as "#1". */
const char *threads_object_name(uintptr_t address);

/* The same, but it stands alone: "forks[2]" or "lock #1". */
const char *threads_lock_name(uintptr_t address);

/* A note for each lock that the thread holds, and where it took it. */
void threads_add_locks(FILE *out, const struct thread_state *state);

/* A paragraph, if another thread freed the block or declared the local. */
void threads_add_owners(FILE *out, const struct diagnosis *diagnosis);
