/* The doubts of rebuilt code that may end in a finding. Each has the shape of a preserving_work,
 * and keeps errno. */
#pragma once

#include "base/compiler.h"

/* `type` is an access_type. A load here does not use its value. */
void slow_access(uintptr_t address, uintptr_t size, uintptr_t type, uintptr_t unused);

/* The rest are as in protocol/rebuilt.h. */
void slow_use(uintptr_t address, uintptr_t size, uintptr_t purpose, uintptr_t reader);
void slow_copy(uintptr_t to, uintptr_t from, uintptr_t size, uintptr_t unused);
void slow_bad_index(uintptr_t array, uintptr_t index, uintptr_t count, uintptr_t site);
void slow_unset_scalar(uintptr_t local, uintptr_t followed, uintptr_t unused, uintptr_t spare);
void slow_missing_result(uintptr_t missing, uintptr_t unused, uintptr_t spare, uintptr_t idle);
