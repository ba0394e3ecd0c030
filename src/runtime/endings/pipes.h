/* Finds who is blocked on a pipe of the program's, and who holds its other end. */
#pragma once

#include "protocol/pipe_facts.h"

#include <ucontext.h>

/* From the handler of the timeout's signal, before any process of the family has ended. It looks at
 * the processes of this session, as far as /proc shows them. The result lasts. */
const struct pipe_facts *pipes_examine(const ucontext_t *context);
