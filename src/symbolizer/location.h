/* Works out where a variable is kept, from DWARF and a frame's registers. */
#pragma once

#include "runtime/report/dossier.h"
#include "symbolizer/scope.h"

/* A frame of the program, and how far its module was moved when it was loaded. */
struct running {
    const struct frame *frame;
    uint64_t bias;
};

/* Sets `start` and `in_memory`. False for anything but the plainest kinds of location, and for
 * a global in optimised code. */
bool location_find(struct scope *scope, struct running running, Dwarf_Die *entry,
                   struct variable *variable);
