/* The descendants of this process, less those in the session `spared`. To keep the orphans among
 * them, it has to be a subreaper. Without /proc there seem to be none. */
#pragma once

#include "base/compiler.h"

#include <sys/types.h>

struct process_tree_size {
    size_t processes; /* not counting zombies */
    size_t bytes;     /* in memory */
    bool busy;        /* one of them is not asleep */
};

/* Of those from `first` on. Pages that they share are counted once only if the sum would otherwise
 * pass `enough` bytes. */
struct process_tree_size process_tree_measure(pid_t spared, pid_t first, size_t enough);

/* Kills and reaps them all. */
void process_tree_end(pid_t spared);
