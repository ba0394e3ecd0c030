/* Questions about the heap. None of them reads the program's memory or reports. */
#pragma once

#include "runtime/report/finding.h"

/* The block that an address lies in or near. Takes no lock; a block_finder. */
bool lookup_block(uintptr_t address, struct block_facts *facts);

/* Whether the bad pointer in `access` was read from a block's fill or canary. If so, it completes
 * the finding. Takes the world. */
bool lookup_poisoned_pointer(struct finding *finding);

/* False only in the child of a fork that has no live block of its own. Takes the world. */
bool lookup_may_own_blocks(uint64_t last_inherited);

/* Each live block of the program's, in no order. Takes the world; `visit` must not allocate. */
void lookup_visit(block_visitor *visit, void *argument);
