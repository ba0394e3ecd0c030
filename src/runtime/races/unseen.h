/* Where threads may have synchronised in a way that the clocks do not show, no race is told. */
#pragma once

#include "protocol/stack_id.h"

#include <stdbool.h>

/* For an access that the calling thread is making, with this stack. If the cause is some code in
 * the process, the search for races ends. Set this_thread.busy, and hold no lock. */
bool unseen_may_have_ordered(stack_id stack);
