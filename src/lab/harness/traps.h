/* Ends the harness's child when the student's code crashes, hangs, exits or changes a given byte.
 */
#pragma once

#include "lab/harness/shared_state.h"

void traps_start(struct shared_state *state);

/* From now on, the instruction that changes this byte ends the child with a report of its stack.
 * Where the processor cannot be stepped, that is only so if nothing near it is written first. */
void traps_watch(uintptr_t address);
