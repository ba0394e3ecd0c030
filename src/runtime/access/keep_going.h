/* Lets a program go on after a bad access, without heapguard's guards causing further findings. */
#pragma once

#include "protocol/finding.h"

/* Under keep-going, before a block is freed: keeps its contents for a while. Takes no lock once it
 * has its memory. Set this_thread.busy first. */
void keep_going_keep(const void *pointer);

/* Opens the fences in the access's way, stops checking the blocks that a write will damage, and
 * puts back what a freed block held. */
void keep_going_past(struct access access);
