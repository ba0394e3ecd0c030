/* Which thread some memory belongs to, or was freed by. These take no lock. */
#pragma once

#include "protocol/finding.h"
#include "runtime/threads/registry.h"

struct stack_owner {
    const struct known_thread *thread; /* NULL: it is in no stack that is known */
    uint32_t since;                    /* the thread_stamp from which that has been so */
};

/* For a real stack or a fake one. The thread may have ended. */
struct stack_owner owners_of_stack(uintptr_t address);

/* The calling thread is about to free this block. Only the latest few are remembered. */
void owners_note_free(uintptr_t block);

/* Says in the finding if its block was freed, or its local declared, by another thread. */
void owners_complete(struct finding *finding);
