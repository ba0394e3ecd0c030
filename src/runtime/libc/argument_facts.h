/* What rebuilt code has said of the arguments of its next call: the member that a pointer was made
 * from, or the layout of what it points to. Each thread has its own notes. */
#pragma once

#include "base/compiler.h"
#include "protocol/rebuilt.h"

struct argument_fact {
    uintptr_t pointer;
    uintptr_t pc; /* where it was made */
    struct range member;
    const char *name;
    const struct rebuilt_layout *layout; /* NULL if the note is of a member */
};

/* A bit for each note that has yet to be taken. */
extern HIDDEN THREAD_LOCAL unsigned argument_facts_pending;

const struct argument_fact *argument_facts_search(const void *pointer, bool of_layout);

/* Each gives the note on an argument, once; or NULL. It stays valid during the call. */
INLINE const struct argument_fact *argument_member(const void *pointer)
{
    return UNLIKELY(argument_facts_pending != 0) ? argument_facts_search(pointer, false) : NULL;
}

INLINE const struct argument_fact *argument_layout(const void *pointer)
{
    return UNLIKELY(argument_facts_pending != 0) ? argument_facts_search(pointer, true) : NULL;
}

/* How many bytes from `pointer` on are in the member; any number, if there is no note. */
INLINE size_t member_room(const struct argument_fact *note, const void *pointer)
{
    if (note == NULL)
        return SIZE_MAX;
    return range_holds(note->member, (uintptr_t)pointer) ? note->member.end - (uintptr_t)pointer
                                                         : 0;
}

/* The optimiser may delete a call and leave its note. Ask this before accusing anyone; it is slow.
 */
bool fact_is_for_this_call(const struct argument_fact *note);
