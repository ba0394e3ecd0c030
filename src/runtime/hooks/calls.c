/* The routine call, for a small and plain block, is one function from end to end. Each step that
 * fails hands over to more general code. */
#include "runtime/hooks/calls.h"

#include "arch/dead_stack.h"
#include "base/thread.h"
#include "runtime/heap/budget.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/plain.h"
#include "runtime/hooks/numbers.h"
#include "runtime/trace/memos.h"

/* The same parameters throughout make each hand-over a jump. So any of these may be the one that
 * returns to the program, and each wipes the stack. */
#define TAKING                                                                                     \
    size_t size, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name, struct manner manner
#define GIVING                                                                                     \
    void *pointer, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name, enum family family

INLINE bool is_routine(void)
{
    return LIKELY(careful_is_needless) && LIKELY(!this_thread.busy);
}

/* For a thread that has taken its block's number. */
INLINE struct request request_for(size_t size, stack_id stack, const char *name,
                                  struct manner manner)
{
    return (struct request){
        size, 0, (uint32_t)own_numbers.last, manner.zeroed, {name, stack, false, manner.family}};
}

static NOINLINE WIPES_STACK void *take_carefully(TAKING)
{
    return careful_obtain(&(struct caller){pc, sp, fp}, NULL,
                          request_for(size, STACK_NONE, name, manner));
}

INLINE void *finish_obtaining(void *block, const struct request *request)
{
    if (UNLIKELY(block == NULL))
        careful_fail(request);
    thread_leave(false);
    return block;
}

static NOINLINE WIPES_STACK void *finish_taking(size_t size, stack_id stack, const char *name,
                                                struct manner manner)
{
    struct request request = request_for(size, stack, name, manner);
    return finish_obtaining(heap_allocate(&request), &request);
}

INLINE void *take(TAKING, bool rebuilt)
{
    thread_enter();
    stack_id stack = memos_capture((struct caller){pc, sp, fp});
    numbers_next();
    struct request request = request_for(size, stack, name, manner);
    void *block = NULL;
    if (LIKELY(size <= LARGEST_SMALL_SLOT - slot_bytes(BLOCK_PREFIX, 0, rebuilt)) &&
        !budget_draws(stack, request.number))
        block =
            plain_allocate(&(struct allocation){&request, .fill_number = request.number}, rebuilt);
    if (UNLIKELY(block == NULL))
        return finish_taking(size, stack, name, manner);
    thread_leave(false);
    return block;
}

static NOINLINE WIPES_STACK void *take_for_rebuilt_code(TAKING)
{
    return take(size, pc, sp, fp, name, manner, true);
}

WIPES_STACK void *calls_take(TAKING)
{
    if (!is_routine())
        return take_carefully(size, pc, sp, fp, name, manner);
    if (UNLIKELY(shadow_active()))
        return take_for_rebuilt_code(size, pc, sp, fp, name, manner);
    return take(size, pc, sp, fp, name, manner, false);
}

void *calls_resize(const char *name, const struct caller *caller, void *pointer, size_t size)
{
    if (!is_routine())
        return careful_obtain(caller, pointer, (struct request){size, .call.name = name});
    thread_enter();
    stack_id stack = trace_capture(caller);
    numbers_next();
    struct request request = request_for(size, stack, name, (struct manner){FAMILY_MALLOC, false});
    return finish_obtaining(heap_resize(pointer, &request), &request);
}

static NOINLINE WIPES_STACK void give_carefully(GIVING)
{
    careful_release(name, &(struct caller){pc, sp, fp}, pointer, family);
}

static NOINLINE WIPES_STACK void finish_giving(void *pointer, stack_id stack, const char *name,
                                               enum family family)
{
    heap_release(pointer, &(struct call){name, stack, false, family});
    thread_leave(false);
}

/* Neither a FILE nor the loader's link map, which careful.c looks out for, fits a small slot. */
INLINE void give(GIVING, bool rebuilt)
{
    struct block block = block_at((uintptr_t)pointer);
    size_t slot_size = block.span != NULL ? block.span->slot_size : SIZE_MAX;
    if (UNLIKELY(slot_size > LARGEST_SMALL_SLOT)) {
        give_carefully(pointer, pc, sp, fp, name, family);
        return;
    }
    thread_enter();
    /* Taking the stack hides the wait. */
    slot_prefetch((uintptr_t)pointer, block_record(block), slot_size, rebuilt);
    struct call call = {name, memos_capture((struct caller){pc, sp, fp}), false, family};
    if (LIKELY(plain_release(block, slot_size, (uintptr_t)pointer, &call, STATE_FREED, rebuilt)))
        thread_leave(false);
    else
        finish_giving(pointer, call.stack, name, family);
}

static NOINLINE WIPES_STACK void give_for_rebuilt_code(GIVING)
{
    give(pointer, pc, sp, fp, name, family, true);
}

WIPES_STACK void calls_give(GIVING)
{
    if (!is_routine())
        give_carefully(pointer, pc, sp, fp, name, family);
    else if (UNLIKELY(shadow_active()))
        give_for_rebuilt_code(pointer, pc, sp, fp, name, family);
    else
        give(pointer, pc, sp, fp, name, family, false);
}
