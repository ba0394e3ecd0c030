/* The leak check: which live blocks can the program no longer reach? */
#pragma once

#include "arch/arch.h"
#include "base/options.h"

struct leak_check {
    enum leaks_mode mode;
    bool at_exit;
    /* The code whose caller is the innermost frame that still matters. Frames below it hold
     * only stale words, which would hide leaks. */
    struct range entered_through;
    /* Blocks up to this number came with a fork, and are the parent's to free. */
    uint64_t inherited;
    /* From a signal handler: takes the place of `entered_through`. */
    const ucontext_t *interrupted;
    bool *skipped; /* unless NULL, is set if the check could not be made */
};

/* Reports leaks, each only once, and returns how many blocks they hold. Hold no lock. */
size_t leaks_check(struct leak_check check);
