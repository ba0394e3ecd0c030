/* The locks of streams, where the program takes them itself. */
#include "runtime/sync/locking.h"

#include <stdio.h>

static void note_locked(struct sync_call call, FILE *stream)
{
    if (!this_thread.busy)
        clocks_acquire_in(ORDER_OF_ACCESSES, (uintptr_t)stream);
    if (registry_caller() != NULL)
        locking_note_taken((struct lock_facts){(uintptr_t)stream, .stack = call.stack}, false);
}

REPLACE(void, flockfile, FILE *stream)
{
    struct sync_call call = THIS_CALL(flockfile);
    REAL(flockfile)(stream);
    note_locked(call, stream);
}

REPLACE(int, ftrylockfile, FILE *stream)
{
    struct sync_call call = THIS_CALL(ftrylockfile);
    int error = REAL(ftrylockfile)(stream);
    if (error == 0)
        note_locked(call, stream);
    return error;
}

REPLACE(void, funlockfile, FILE *stream)
{
    if (registry_caller() != NULL)
        locking_note_given_back(stream);
    if (!this_thread.busy)
        clocks_release_in(ORDER_OF_ACCESSES, (uintptr_t)stream);
    REAL(funlockfile)(stream);
}
