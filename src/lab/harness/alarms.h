/* Ends the player's child when the student's code crashes, hangs, exits or changes a given byte. */
#pragma once

#include "lab/harness/sheet.h"

void alarms_start(struct sheet *sheet);

/* From now on, the instruction that changes this byte ends the child with a report of its stack.
 * Where the processor cannot be stepped, that is only so if nothing near it is written first. */
void alarms_watch(uintptr_t address);
