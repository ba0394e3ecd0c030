/* For condition variables, which give a mutex back and take it again where no wrapper sees. */
#pragma once

#include "runtime/sync/locking.h"

/* Before the mutex is given back. If the caller does not hold it, that is `misuse`. */
void mutex_note_unlock(const char *call, pthread_mutex_t *mutex, enum threads_cause misuse);

/* After it has been taken again. */
void mutex_note_relock(pthread_mutex_t *mutex, stack_id stack);
