/* The usual call, for a small block, is one function from end to end. Each step that
 * fails hands over to more general code. */
#include "runtime/alloc/fast_path.h"

#include "arch/dead_stack.h"
#include "base/thread.h"
#include "runtime/heap/budget.h"
#include "runtime/heap/fast.h"
#include "runtime/heap/heap.h"
#include "runtime/leaks/holders.h"
#include "runtime/stats/numbers.h"
#include "runtime/trace/unwind_cache.h"

/* The same parameters throughout make each hand-over a jump. So any of these may be the one that
 * returns to the program, and each wipes the stack. */

INLINE bool may_take_fast_path(void)
{
    return LIKELY(fast_path_is_open) && LIKELY(!this_thread.busy);
}

/* For a thread that has taken its block's number. */
INLINE struct request request_for(size_t size, stack_id stack, const char *name,
                                  struct alloc_flags flags)
{
    return (struct request){
        size, 0, (uint32_t)own_numbers.last, flags.zeroed, {name, stack, false, flags.family}};
}

static NOINLINE WIPES_STACK void *allocate_on_slow_path(size_t size, uintptr_t pc, uintptr_t sp,
                                                        uintptr_t fp, const char *name,
                                                        struct alloc_flags flags)
{
    return slow_path_allocate(&(struct caller){pc, sp, fp}, NULL,
                              request_for(size, STACK_NONE, name, flags));
}

INLINE void *finish_request(void *block, const void *old, const struct request *request)
{
    holders_after_allocating(block, old);
    if (UNLIKELY(block == NULL))
        slow_path_fail(request);
    thread_leave(false);
    return block;
}

static NOINLINE WIPES_STACK void *allocate_any_block(size_t size, stack_id stack, const char *name,
                                                     struct alloc_flags flags)
{
    struct request request = request_for(size, stack, name, flags);
    return finish_request(heap_allocate(&request), NULL, &request);
}

INLINE void *allocate_small(size_t size, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name,
                            struct alloc_flags flags, bool rebuilt)
{
    thread_enter();
    stack_id stack = unwind_cache_capture((struct caller){pc, sp, fp});
    numbers_next();
    struct request request = request_for(size, stack, name, flags);
    void *block = NULL;
    if (LIKELY(size <= LARGEST_SMALL_SLOT - slot_bytes(BLOCK_PREFIX, 0, rebuilt)) &&
        !budget_draws(stack, request.number))
        block =
            fast_allocate(&(struct allocation){&request, .fill_number = request.number}, rebuilt);
    if (UNLIKELY(block == NULL))
        return allocate_any_block(size, stack, name, flags);
    thread_leave(false);
    return block;
}

static NOINLINE WIPES_STACK void *allocate_with_shadow(size_t size, uintptr_t pc, uintptr_t sp,
                                                       uintptr_t fp, const char *name,
                                                       struct alloc_flags flags)
{
    return allocate_small(size, pc, sp, fp, name, flags, true);
}

static NOINLINE WIPES_STACK void *allocate_without_shadow(size_t size, uintptr_t pc, uintptr_t sp,
                                                          uintptr_t fp, const char *name,
                                                          struct alloc_flags flags)
{
    return allocate_small(size, pc, sp, fp, name, flags, false);
}

WIPES_STACK void *fast_path_allocate(size_t size, uintptr_t pc, uintptr_t sp, uintptr_t fp,
                                     const char *name, struct alloc_flags flags)
{
    if (!may_take_fast_path())
        return allocate_on_slow_path(size, pc, sp, fp, name, flags);
    if (UNLIKELY(shadow_active()))
        return allocate_with_shadow(size, pc, sp, fp, name, flags);
    return allocate_without_shadow(size, pc, sp, fp, name, flags);
}

void *alloc_resize(const char *name, const struct caller *caller, void *pointer, size_t size)
{
    if (!may_take_fast_path())
        return slow_path_allocate(caller, pointer, (struct request){size, .call.name = name});
    thread_enter();
    stack_id stack = trace_capture(caller);
    numbers_next();
    struct request request =
        request_for(size, stack, name, (struct alloc_flags){FAMILY_MALLOC, false});
    holders_before_freeing(pointer, size, &request.call, caller->sp);
    return finish_request(heap_resize(pointer, &request), pointer, &request);
}

static NOINLINE WIPES_STACK void free_on_slow_path(void *pointer, uintptr_t pc, uintptr_t sp,
                                                   uintptr_t fp, const char *name,
                                                   enum family family)
{
    slow_path_free(name, &(struct caller){pc, sp, fp}, pointer, family);
}

static NOINLINE WIPES_STACK void free_any_block(void *pointer, stack_id stack, const char *name,
                                                enum family family)
{
    struct call call = {name, stack, false, family};
    holders_before_freeing(pointer, 0, &call, ARCH_CALLERS_SP());
    heap_free(pointer, &call);
    thread_leave(false);
}

/* A fenced block is in no small slot. Nor is a FILE or the loader's link map, which slow_path.c
 * looks out for. `rebuilt` is constant, so that this is compiled once with the shadow and once
 * without. */
INLINE void free_small(void *pointer, uintptr_t pc, uintptr_t sp, uintptr_t fp, const char *name,
                       enum family family, bool rebuilt)
{
    struct block block = block_at((uintptr_t)pointer);
    size_t slot_size = block.span != NULL ? block.span->slot_size : SIZE_MAX;
    if (UNLIKELY(slot_size > LARGEST_SMALL_SLOT)) {
        free_on_slow_path(pointer, pc, sp, fp, name, family);
        return;
    }
    thread_enter();
    /* The block comes into the cache while the caller's stack is captured. */
    slot_prefetch((uintptr_t)pointer, block_record(block), slot_size, rebuilt);
    struct call call = {name, unwind_cache_capture((struct caller){pc, sp, fp}), false, family};
    if (LIKELY(fast_free(block, slot_size, (uintptr_t)pointer, &call, STATE_FREED, rebuilt)))
        thread_leave(false);
    else
        free_any_block(pointer, call.stack, name, family);
}

static NOINLINE WIPES_STACK void free_with_shadow(void *pointer, uintptr_t pc, uintptr_t sp,
                                                  uintptr_t fp, const char *name,
                                                  enum family family)
{
    free_small(pointer, pc, sp, fp, name, family, true);
}

static NOINLINE WIPES_STACK void free_without_shadow(void *pointer, uintptr_t pc, uintptr_t sp,
                                                     uintptr_t fp, const char *name,
                                                     enum family family)
{
    free_small(pointer, pc, sp, fp, name, family, false);
}

WIPES_STACK void fast_path_free(void *pointer, uintptr_t pc, uintptr_t sp, uintptr_t fp,
                                const char *name, enum family family)
{
    if (!may_take_fast_path())
        free_on_slow_path(pointer, pc, sp, fp, name, family);
    else if (UNLIKELY(shadow_active()))
        free_with_shadow(pointer, pc, sp, fp, name, family);
    else
        free_without_shadow(pointer, pc, sp, fp, name, family);
}
