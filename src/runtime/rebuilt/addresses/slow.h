/* The doubts of rebuilt code that may end in a finding. Each has the shape of a preserving_work,
 * and keeps errno. */
#pragma once

#include "arch/arch.h"

/* `type` is an access_type. A load here does not use its value. */
void slow_access(uintptr_t address, uintptr_t size, uintptr_t type, uintptr_t unused);

/* The rest are as in protocol/rebuilt.h. */
void slow_read(uintptr_t address, uintptr_t size, uintptr_t how, uintptr_t unused);
void slow_store_bits(uintptr_t address, uintptr_t first, uintptr_t count, uintptr_t unused);
void slow_use_unset(uintptr_t origin, uintptr_t how, uintptr_t holder, uintptr_t unused);
void slow_store_unset(uintptr_t address, uintptr_t position, uintptr_t bits, uintptr_t origin);
void slow_copy(uintptr_t to, uintptr_t from, uintptr_t size, uintptr_t unused);
void slow_bad_index(uintptr_t array, uintptr_t index, uintptr_t count, uintptr_t site);

/* Reports an access that is not within reach, and says whether it was. */
bool slow_check_reach(enum access_type type, uintptr_t address, size_t size);
