/* The teaching arenas that are open in this process, in this library or in the arena's own. */
#pragma once

#include "protocol/finding.h"

/* The block that an address lies in or beside. Takes its arena's lock: set this_thread.busy. */
bool arenas_find(uintptr_t address, struct block_facts *block);
