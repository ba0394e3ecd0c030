/* Copies what the runtime has gathered. The pointers in the copies are the explainer's own, and
 * every name is a kept string. */
#pragma once

#include "protocol/conversation.h"

/* Those of the question. */
struct finding *facts_findings(void);
struct patterns facts_suppressions(void);
const struct backtrace *facts_fault(void); /* or NULL */

/* `context` is an address in the program, as in a finding. */
const struct backtrace *facts_backtrace(const ucontext_t *context);

void facts_stack(stack_id stack, struct raw_stack *raw);
