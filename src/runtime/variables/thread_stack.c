#include "runtime/variables/thread_stack.h"

#include "base/thread.h"
#include "runtime/shadow/marks.h"
#include "runtime/variables/fake_stack.h"
#include "runtime/variables/thread_locals.h"

/* How much of a stack has its marks mapped ahead. */
#define USUAL_STACK (8 * MIB)

/* Clearing the whole stack at a jump also costs the frames that stay their red zones. So it is done
 * only once finding out about stale marks one by one has become the greater cost. */
enum { STALE_MARKS_BORNE = 200 };

static THREAD_LOCAL size_t stale_marks;

void thread_stack_start(void)
{
    struct range stack = this_thread.stack;
    if (shadow_active() && stack.end != 0)
        shadow_require(
            (struct range){stack.end - min_size(range_length(stack), USUAL_STACK), stack.end});
    thread_locals_guard();
}

void thread_stack_end(void)
{
    struct range stack = this_thread.stack;
    if (!shadow_active())
        return;
    fake_stack_end_thread();
    if (shadow_readable_end(stack.start, stack.end) == stack.end)
        marks_cover((struct range){stack.start, align_down(stack.end, SHADOW_WORD)}, MARK_PLAIN);
}

void thread_stack_expect_jump(void)
{
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    if (stale_marks > STALE_MARKS_BORNE && range_holds(this_thread.stack, here))
        marks_cover((struct range){here, align_down(this_thread.stack.end, SHADOW_WORD)},
                    MARK_PLAIN);
}

void thread_stack_clear_stale(uintptr_t address)
{
    if (!shadow_active() || !shadow_covers(address))
        return;
    stale_marks++;
    *shadow_of(address) = MARK_PLAIN;
    for (address += SHADOW_WORD; shadow_covers(address); address += SHADOW_WORD) {
        if (*shadow_of(address) == MARK_PLAIN || *shadow_of(address) == MARK_OUTSIDE)
            return;
        *shadow_of(address) = MARK_PLAIN;
    }
}
