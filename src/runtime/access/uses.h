/* Reports the uses of values that were never set, as the `uninit` option says. What has been
 * reported counts as set from then on, so that one mistake gives one report. */
#pragma once

#include "protocol/rebuilt.h"
#include "runtime/access/object.h"

/* The unset bits of a load that is within reach. `how` is as in protocol/rebuilt.h. */
uint64_t uses_load(uintptr_t address, size_t first, size_t count, unsigned how);

/* Reports such a load, whose value is used at once, if it has any. */
void uses_judge_load(uintptr_t address, size_t size, unsigned how);

/* Reports a value in a register, as __heapguard_use_unset describes it. */
void uses_report_value(uintptr_t origin, unsigned how, const struct rebuilt_local *holder);

/* If the bad pointer in `access` is what an unset local holds, completes the finding. */
bool unset_explain_pointer(struct finding *finding);

/* If a bad index or size is what the number that was last warned of holds, reports that instead. */
bool uses_explain_number(uint64_t number);

/* Where a string that runs to its object's end meets unset bytes; or that end. Set
 * this_thread.busy first. */
uintptr_t uses_unset_tail(const struct object *object, uintptr_t start);

/* For the wrappers, and bytes within reach: the offset of the first that is certainly unset, or
 * `size`. Without rebuilt code, none is. */
size_t access_first_unset(uintptr_t address, size_t size);

/* How many are unset from such a one on. */
size_t access_unset_length(uintptr_t address, size_t most);

void access_report_unset(uintptr_t address, size_t size, const char *call);

/* For 8 bytes of a string in a live block of the heap, with or without rebuilt code: reports them
 * if they hold the fill. */
void access_check_string(uintptr_t start, const char *call);

/* For a number or a pointer, within reach, that a call acts on: reports it if it is unset, and says
 * whether all was well. Without rebuilt code, that shows only for a whole word of the heap. */
bool access_check_value(uintptr_t address, size_t size, const char *call);
