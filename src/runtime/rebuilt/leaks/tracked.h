/* The calls of protocol/holders.h that may be about a tracked block. */
#pragma once

#include "arch/arch.h"
#include "protocol/holders.h"

enum tracked_change {
    TRACKED_ASSIGN,
    TRACKED_REPLACE,
    TRACKED_VACATE,
    TRACKED_OCCUPY,
    TRACKED_RETURN,
    TRACKED_RETURN_BYTES,
    TRACKED_DISCARD,
    TRACKED_GIVE_TO_THREAD,
    TRACKED_ESCAPE,
};

struct tracked_call {
    enum tracked_change change;
    const struct holder_site *site;
    struct caller caller;
};

/* A preserving_work, given the call's first two arguments and its tracked_call. Keeps errno. */
void tracked_note(uintptr_t first, uintptr_t second, uintptr_t call, uintptr_t unused);
