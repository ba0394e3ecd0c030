#include "runtime/alloc/slow_path.h"

#include "base/options.h"
#include "base/thread.h"
#include "runtime/access/keep_going.h"
#include "runtime/heap/room.h"
#include "runtime/joint/joint.h"
#include "runtime/leaks/holders.h"
#include "runtime/lifecycle/start.h"
#include "runtime/report/report.h"
#include "runtime/stats/numbers.h"
#include "runtime/stats/observers.h"
#include "runtime/threads/misuse.h"
#include "runtime/threads/owners.h"
#include "runtime/trace/trace.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    /* After a thread's first calls, we wipe the stack that they used. */
    WIPED_CALLS = 4096,
    WIPED_BYTES = 1536,
};

static THREAD_LOCAL uint32_t wipes;

THREAD_LOCAL bool fast_path_is_open;

/* Addresses left there by our own frames could turn up in the program's, and hide a leak. */
static NOINLINE void wipe_stack(void)
{
    char frames[WIPED_BYTES];
    memset(frames, 0, sizeof frames);
    __asm__ volatile("" : : "r"(frames) : "memory");
    fast_path_is_open = ++wipes == WIPED_CALLS && allocator_is_heap() && options.fail == 0 &&
                        options.watch == 0 && options.fence != FENCE_ALL && !observers_present &&
                        own_heap != NULL && !options.keep_going;
}

static struct call begin(const char *name, const struct caller *caller, enum family family)
{
    bool nested = thread_enter();
    if (UNLIKELY(!atomic_load_explicit(&runtime_started, memory_order_acquire))) {
        if (!nested)
            runtime_start(caller->pc);
        if (!runtime_started)
            return (struct call){name, STACK_NONE, true, family};
    }
    return (struct call){name, nested ? STACK_NONE : trace_capture(caller), nested, family};
}

static void end(bool was_busy)
{
    if (UNLIKELY(wipes < WIPED_CALLS) && !was_busy && runtime_started)
        wipe_stack();
    thread_leave(was_busy);
}

static COLD uint32_t number_of(const void *pointer)
{
    struct block_facts facts = {0};
    allocator->find((uintptr_t)pointer, &facts);
    return facts.address == (uintptr_t)pointer && !facts.freed ? facts.number : 0;
}

static void keep_contents(const void *pointer, const struct call *call)
{
    if (UNLIKELY(options.keep_going) && !call->nested)
        keep_going_keep(pointer);
}

static void *serve(void *old, const struct request *request)
{
    if (old == NULL)
        return allocator->allocate(request);
    keep_contents(old, &request->call);
    return allocator->resize(old, request);
}

COLD void slow_path_fail(const struct request *request)
{
    report_failed_allocation((struct failed_allocation){request->call.stack, request->size, false});
    errno = ENOMEM;
}

static COLD void inject_failure(const struct request *request)
{
    report_failed_allocation((struct failed_allocation){request->call.stack, request->size, true});
    observers_tell_of_injection(request->call.stack);
    errno = ENOMEM;
}

void *slow_path_allocate(const struct caller *caller, void *old, struct request request)
{
    bool was_busy = this_thread.busy;
    request.call = begin(request.call.name, caller, request.call.family);
    bool counted = !request.call.nested;
    uint64_t number = counted ? numbers_next() : 0;
    request.number = (uint32_t)number;
    bool observed = UNLIKELY(observers_present) && counted;
    uint32_t old_number = observed && old != NULL ? number_of(old) : 0;
    bool injected = UNLIKELY(number == options.fail) && counted;

    if (!injected)
        holders_before_freeing(old, request.size, &request.call, caller->sp);
    void *block = injected ? NULL : serve(old, &request);
    holders_after_allocating(block, old);
    if (injected)
        inject_failure(&request);
    else if (UNLIKELY(block == NULL))
        slow_path_fail(&request);
    else if (observed)
        observers_tell((struct event){request.number, old_number, request.call.stack,
                                      (uint32_t)request.alignment, request.size});
    end(was_busy);
    return block;
}

/* glibc's marks in the flags of a FILE that it has yet to close. Its lock follows in the same
 * block, which tells it from a copy. */
static bool is_open_file(const void *pointer)
{
    const unsigned open = 0xFBAD0080, mask = 0xFFFF0080;
    const FILE *file = pointer;
    size_t room = heap_room((uintptr_t)pointer);
    return UNLIKELY(room - sizeof *file < KIB) && (uintptr_t)pointer % BLOCK_ALIGNMENT == 0 &&
           ((unsigned)file->_flags & mask) == open &&
           (uintptr_t)file->_lock - (uintptr_t)pointer < room;
}

static COLD void report_open_file(const char *name, const void *pointer)
{
    struct finding finding = {KIND_INVALID_FREE, EVIDENCE_RELEASE, .call = name,
                              .access.address = (uintptr_t)pointer, .release = {RELEASE_OPEN_FILE}};
    lookup_block(finding.access.address, &finding.block);
    report_finding(&finding);
}

void slow_path_free(const char *name, const struct caller *caller, void *pointer,
                    enum family family)
{
    bool was_busy = this_thread.busy;
    struct call call = begin(name, caller, family);
    if (UNLIKELY(range_holds(loader_code, caller->pc)))
        trace_notice_free(pointer);
    if (UNLIKELY(observers_present) && !call.nested && number_of(pointer) != 0)
        observers_tell((struct event){.freed = number_of(pointer), .stack = call.stack});
    keep_contents(pointer, &call);
    holders_before_freeing(pointer, 0, &call, caller->sp);
    if (!call.nested) {
        misuse_check_free(name, pointer);
        owners_note_free((uintptr_t)pointer);
    }
    if (UNLIKELY(is_open_file(pointer)))
        report_open_file(name, pointer);
    else
        allocator->free(pointer, &call);
    end(was_busy);
}
