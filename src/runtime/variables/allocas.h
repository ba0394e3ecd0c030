/* Variable-length arrays and alloca. The compiler leaves a red zone on each side of their place on
 * the real stack, and the first one gets a header. Safe in a signal handler. */
#pragma once

#include "protocol/rebuilt.h"
#include "runtime/variables/variable.h"

enum { ALLOCA_RED_ZONE = 32 };

/* Guards `size` bytes at `place`, for the function at `pc`. Without `local`, they have no name. */
void alloca_guard(uintptr_t place, size_t size, const struct rebuilt_local *local, uintptr_t pc);

/* The same, but on the fake stack if there is room. Returns where they are. */
uintptr_t alloca_move(uintptr_t place, size_t size, const struct rebuilt_local *local,
                      uintptr_t pc);

/* Ends all that have their place in this part of the real stack. */
void alloca_end_all(struct range stack);

/* Describes the one whose header is here, with the `life` that it has once it has ended. False if
 * there is none. */
bool alloca_read(uintptr_t header, struct variable *variable);

/* What the plugin says of a local. */
struct variable_facts variable_of_local(const struct rebuilt_local *local);
