/* Remembers the calls that were to read input and stored nothing, so that a later finding can say
 * why a variable is unset, or why a loop did not end. These keep errno. */
#pragma once

#include "arch/arch.h"
#include "protocol/input_facts.h"

#include <stdatomic.h>
#include <stdio.h>

/* Why a call has just failed. Without a stream, `ended` tells. */
struct input_facts input_failure(const char *call, FILE *stream, bool ended);

/* Adds a piece of scanf's format. */
void input_wanted(struct input_facts *facts, const char *text, size_t length);

/* For each target that the call left as it was; `first` is set for one of them. */
void input_note_failure(const struct input_facts *facts, const struct caller *caller,
                        const void *target, bool first);

extern HIDDEN atomic_bool input_has_failed;
void input_forget(const struct caller *caller, const void *target);

/* For a target that was filled. `caller` is NULL unless the whole call has succeeded. */
INLINE void input_note_success(const struct caller *caller, const void *target)
{
    if (UNLIKELY(atomic_load_explicit(&input_has_failed, memory_order_relaxed)))
        input_forget(caller, target);
}

/* For a call with one target. `stored` is negative if errno says why; `stream` may be NULL. */
void input_note_nothing(const char *call, const struct caller *caller, FILE *stream,
                        const void *target, ptrdiff_t stored);

INLINE void input_note(const char *call, const struct caller *caller, FILE *stream,
                       const void *target, ptrdiff_t stored)
{
    if (stored > 0)
        input_note_success(caller, target);
    else
        input_note_nothing(call, caller, stream, target, stored);
}
