#include "runtime/threads/owners.h"

#include "runtime/heap/lookup.h"
#include "runtime/variables/fake_stack.h"

enum { FREES_REMEMBERED = 1024 };

/* By the block's number, which is in the upper half. The thread's is in the lower. */
static _Atomic uint64_t frees[FREES_REMEMBERED];

/* Of the threads that have had this stack, the last that began by `stamp`. */
static const struct known_thread *thread_with_stack(uintptr_t address, uint32_t stamp)
{
    if (own_thread != NULL && range_holds(own_thread->stack, address) &&
        own_thread->start_stamp <= stamp)
        return own_thread;
    const struct known_thread *last = NULL;
    for (const struct known_thread *thread = newest_thread; thread != NULL; thread = thread->older)
        if (thread->in_use && range_holds(thread->stack, address) && thread->start_stamp <= stamp &&
            (last == NULL || thread->start_stamp > last->start_stamp))
            last = thread;
    return last;
}

struct stack_owner owners_of_stack(uintptr_t address)
{
    struct fake_frame frame = range_holds(this_thread.stack, address)
                                  ? (struct fake_frame){0}
                                  : fake_stack_frame_at(address);
    if (frame.bytes.start != 0)
        return (struct stack_owner){thread_with_stack(frame.place, frame.stamp), frame.stamp};
    /* The real stack of a thread that has ended may be anything by now. */
    const struct known_thread *thread = thread_with_stack(address, UINT32_MAX);
    return thread != NULL && !thread->has_ended ? (struct stack_owner){thread, thread->start_stamp}
                                                : (struct stack_owner){0};
}

void owners_note_free(uintptr_t block)
{
    struct block_facts facts = {0};
    if (!__libc_single_threaded && own_thread != NULL && lookup_block(block, &facts) &&
        facts.address == block && !facts.freed)
        frees[facts.number % FREES_REMEMBERED] =
            (uint64_t)facts.number << 32 | own_thread->origin.number;
}

void owners_complete(struct finding *finding)
{
    if (__libc_single_threaded || own_thread == NULL || finding_is_between_threads(finding))
        return;
    uint64_t last = frees[finding->block.number % FREES_REMEMBERED];
    const struct known_thread *declarer = finding->variable.storage == STORAGE_LOCAL
                                              ? owners_of_stack(finding->variable.address).thread
                                              : NULL;
    struct thread_origin owner = declarer != NULL ? declarer->origin : own_thread->origin;
    if (finding->block.freed && finding->block.number != 0 && last >> 32 == finding->block.number)
        owner = registry_origin((uint32_t)last);
    if (owner.number != own_thread->origin.number && !finding_is_later(finding))
        finding->owners = (struct owner_facts){own_thread->origin, owner};
}
