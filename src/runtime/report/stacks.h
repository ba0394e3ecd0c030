/* Stacks as the explainer wants them: each address with its module. */
#pragma once

#include "protocol/conversation.h"

/* `address` is of data, or of an instruction itself. */
struct address_info stacks_address_info(uintptr_t address);

void stacks_recall(stack_id stack, struct raw_stack *raw);

/* Starts at `context`, less any frames inside the return address `from`, if that is not 0. */
void stacks_unwind(const ucontext_t *context, uintptr_t from, struct backtrace *backtrace);
