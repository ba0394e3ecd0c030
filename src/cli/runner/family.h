/* The descendants of this process, less those in the session `spared`. To keep the orphans among
 * them, it has to be a subreaper. Without /proc there seem to be none. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>

struct family_size {
    size_t processes; /* not counting zombies */
    size_t bytes;     /* in memory */
    bool busy;        /* one of them is not asleep */
};

/* Of those from `eldest` on. Pages that they share are counted once only if the sum would otherwise
 * pass `enough` bytes. */
struct family_size family_measure(pid_t spared, pid_t eldest, size_t enough);

/* Kills and reaps them all. */
void family_end(pid_t spared);
