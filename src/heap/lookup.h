/* Questions about the heap. None of them reads the program's memory or reports. */
#pragma once

#include "report/finding.h"

/* The block that an address lies in or near. Takes no lock; a block_finder. */
bool lookup_block(uintptr_t address, struct block_facts *facts);

/* Whether a bad pointer is the fill of a block, and of which, if that block is still known.
 * Takes the world. */
enum poison lookup_poisoned_pointer(uintptr_t pointer, struct block_facts *facts);

/* Each live block of the program's, in no order. Takes the world; `visit` must not allocate. */
void lookup_visit(void (*visit)(const struct block_facts *facts, void *argument), void *argument);
