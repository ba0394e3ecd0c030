/* The thread-local arrays and structs of a rebuilt executable. Each has a red zone after it. */
#pragma once

#include "protocol/rebuilt.h"
#include "runtime/variables/variable.h"

/* From a constructor, with the calling thread's copy. */
void thread_locals_add(uintptr_t address, size_t size_with_red_zone,
                       const struct rebuilt_local *local);

/* Marks the red zones of a thread that is starting. */
void thread_locals_guard(void);

/* The calling thread's one that an address lies in or just after. Takes no lock. */
bool thread_local_near(uintptr_t address, struct variable *variable);
