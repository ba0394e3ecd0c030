/* What code that the gcc plugin compiled tells the library, so that it can find data races. As in
 * rebuilt.h, nothing here may change. The plugin includes it as C++.
 *
 * Every synchronisation is told, in every file. Accesses are told only in a file that shows a sign
 * of threads, and only for some runs of each site, which is a stretch of code with no call and no
 * branch. They are told at its end. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* A thread has one for each site number. Each run takes 1 off `left`, and is told if that is then
 * negative. Sites of different files may share a number. */
struct race_countdown {
    int32_t left;
    uint32_t told; /* the library's */
};
enum { RACE_SITES = 1 << 14 };

/* What a function of libc has done with an argument, within `size` bytes. */
enum race_role {
    RACE_READS,
    RACE_WRITES,
    RACE_READS_STRING,
    RACE_WRITES_STRING,
    RACE_APPENDS,     /* it has written the string's terminator */
    RACE_FREES,       /* it is about to */
    RACE_KEEPS_STATE, /* the argument is no address, but one of the following */
};
enum race_state { RACE_STATE_OF_STRTOK = 1, RACE_STATE_OF_LOCALTIME, RACE_STATES };

/* A file whose threads may synchronise in a way that it cannot tell has this note. */
enum { RACE_NOTE_UNSEEN = 4 };
#define RACE_NOTE_UNSEEN_ASSEMBLY                                                                  \
    "\t.pushsection .note.heapguard, \"a\", %note\n"                                               \
    "\t.balign 4; .long 10, 0, 4; .asciz \"heapguard\"; .balign 4\n"                               \
    "\t.popsection\n"

#ifndef __cplusplus
#pragma GCC visibility push(default)

extern __thread struct race_countdown *__heapguard_countdowns
    __attribute__((tls_model("initial-exec")));

/* A run is told: first this, and then each of its accesses. */
void __heapguard_race_site(size_t site);
void __heapguard_race_load(uintptr_t address, size_t size);
void __heapguard_race_store(uintptr_t address, size_t size);
void __heapguard_race_argument(uintptr_t address, size_t size, size_t role, const char *function);

/* Before and after an atomic operation with this memory order; or, with no object, a call that may
 * pass data through the kernel. These three are skipped while the process has only one thread. */
void __heapguard_sync_release(uintptr_t object, size_t order);
void __heapguard_sync_acquire(uintptr_t object, size_t order);
void __heapguard_sync_fence(void);

#pragma GCC visibility pop
#endif
