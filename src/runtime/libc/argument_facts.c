#include "runtime/libc/argument_facts.h"

#include "arch/arch.h"
#include "base/self.h"
#include "base/thread.h"

enum {
    KEPT_NOTES = 16, /* the bits of a uint16_t */
    /* No more code than this lies between a note and its call. */
    FARTHEST_CALL = 1024,
};

THREAD_LOCAL unsigned argument_facts_pending;
static THREAD_LOCAL unsigned newest;
static THREAD_LOCAL struct argument_fact notes[KEPT_NOTES];

INLINE void add(struct argument_fact note)
{
    unsigned index = newest = (newest + 1) % KEPT_NOTES;
    notes[index] = note;
    argument_facts_pending |= 1U << index;
}

void __heapguard_member(uintptr_t pointer, uintptr_t array, size_t size, const char *name)
{
    uintptr_t pc = (uintptr_t)__builtin_return_address(0);
    add((struct argument_fact){pointer, pc, {array, array + size}, name, NULL});
}

void __heapguard_padding(uintptr_t pointer, const struct rebuilt_layout *layout)
{
    add((struct argument_fact){pointer, (uintptr_t)__builtin_return_address(0), .layout = layout});
}

const struct argument_fact *argument_facts_search(const void *pointer, bool of_layout)
{
    /* The newest note is in the top bit. */
    unsigned oldest = newest + 1;
    unsigned left = (uint16_t)(argument_facts_pending >> oldest | argument_facts_pending
                                                                      << (KEPT_NOTES - oldest));
    for (; left != 0 && !this_thread.busy; left ^= 1U << log2_of(left)) {
        unsigned index = (oldest + log2_of(left)) % KEPT_NOTES;
        const struct argument_fact *note = &notes[index];
        if (note->pointer == (uintptr_t)pointer && (note->layout != NULL) == of_layout) {
            argument_facts_pending &= ~(1U << index);
            return note;
        }
    }
    return NULL;
}

static bool find_caller(const struct frame *frame, void *pc)
{
    *(uintptr_t *)pc = frame->pc;
    return range_holds(self_code(), frame->pc);
}

bool fact_is_for_this_call(const struct argument_fact *note)
{
    uintptr_t pc = 0;
    bool was_busy = thread_enter();
    arch_unwind(NULL, find_caller, &pc);
    thread_leave(was_busy);
    return pc - note->pc <= FARTHEST_CALL;
}
