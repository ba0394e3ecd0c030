/* The locals of rebuilt code, on a real stack or a fake one. */
#pragma once

#include "runtime/variables/variable.h"

/* What unset locals hold is the fresh fill of a block with this number. */
enum { LOCAL_FILL_NUMBER = 0 };

/* A local with red zones has come into scope with no value. `is_private` says that no code
 * that was not rebuilt can reach it. Safe in a signal handler. */
void local_declare(struct range bytes, bool is_private);

/* The local that an address lies in or beside. Of real stacks, only the calling thread's is
 * searched. Set this_thread.busy first. */
bool local_near(uintptr_t address, struct variable *variable);
