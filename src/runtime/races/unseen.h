/* Where threads may have synchronised in a way that the clocks do not show, no race is told. */
#pragma once

#include "base/text.h"
#include "protocol/stack_id.h"

/* For an access that the calling thread is making, with this stack. If the cause is some code in
 * the process, the search for races ends. Set this_thread.busy, and hold no lock. */
bool unseen_may_have_ordered(stack_id stack);

/* Adds a line for the statistics, if the program has had threads and races were not looked for. */
void unseen_add_note(struct text *text);
