/* Tells which bytes were never given a value.
 *
 * libc, the kernel and code that was not rebuilt write without clearing marks, so a byte counts as
 * unset only if it is marked and still holds the fresh fill. One of their bytes in 256 equals the
 * fill. So a reader that has once met such a write is from then on believed only about four bytes
 * at a time. A reader is an instruction of rebuilt code, or all the libc wrappers as one. */
#pragma once

#include "runtime/access/object.h"

enum { UNSET_READERS = 4096 };
extern HIDDEN atomic_bool unset_distrusted[UNSET_READERS];

INLINE void unset_distrust(uintptr_t reader)
{
    atomic_store_explicit(&unset_distrusted[reader % UNSET_READERS], true, memory_order_relaxed);
}

enum { LOW_HALF = 0x0F, HIGH_HALF = 0xF0 };

/* What counts as set in a word once these bytes have proved to be written unseen. A byte or two
 * that were left in doubt would equal the fill too often. */
INLINE unsigned unset_whole_halves(unsigned bytes)
{
    return (bytes & LOW_HALF ? LOW_HALF : 0) | (bytes & HIGH_HALF ? HIGH_HALF : 0);
}

/* What the compiler knows of a load. */
enum purpose { PURPOSE_UNKNOWN, PURPOSE_USE, PURPOSE_FOLLOW };

/* Rebuilt code at `reader` is about to load these bytes, which are within reach and within one
 * word. Reports them if they are all unset: as an error if they are a pointer that it will follow.
 * They count as set from then on. */
void unset_judge_load(struct range bytes, enum purpose purpose, uintptr_t reader);

/* The same for a scalar that has no place in memory, and is known to be unset. */
void unset_report_scalar(struct variable_facts variable, bool followed);

/* If the bad pointer in `access` is what an unset local holds, completes the finding. */
bool unset_explain_pointer(struct finding *finding);

/* Where the unset bytes that end an object begin, from `start` on; or its end. */
uintptr_t unset_tail(const struct object *object, uintptr_t start);

/* For the wrappers, and bytes within reach: the offset of the first that is certainly unset, or
 * `size`. Without rebuilt code, none is. */
size_t access_first_unset(uintptr_t address, size_t size);

/* Reports them as the `uninit` option says. */
void access_report_unset(uintptr_t address, size_t size, const char *call);

/* For 8 bytes of a string in a live block of the heap, with or without rebuilt code: reports them
 * if they hold the fill. */
void access_check_string(uintptr_t start, const char *call);

/* For a number or a pointer, within reach, that a call acts on: reports it if it is unset, and says
 * whether all was well. Without rebuilt code, that shows only for a whole word of the heap. */
bool access_check_value(uintptr_t address, size_t size, const char *call);
