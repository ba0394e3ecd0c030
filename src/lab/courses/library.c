#include "lab/courses/library.h"

#include "base/imports.h"
#include "base/pages.h"
#include "base/private_variables.h"
#include "base/thread.h"
#include "heapguard.h"
#include "lab/arena/journal.h"
#include "runtime/report/report.h"

#include "lab/arena/arena.h"
#include "lab/arena/view.h"
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

struct arena mem_arena, pool_arena;
struct range library_space;

static struct lock entry_lock;
static THREAD_LOCAL unsigned depth;
static pthread_key_t thread_key;
static uint64_t allocations;

static bool find_block(uintptr_t address, struct block_facts *block)
{
    return arena_find(&mem_arena, address, block) || arena_find(&pool_arena, address, block);
}

/* An arena's own lock is only ever taken inside entry_lock or a report. */
static void before_fork(void)
{
    library_enter();
    report_lock();
    trace_lock();
    lock_acquire(&pages_lock);
}

static void after_fork(bool in_child)
{
    lock_release(&pages_lock);
    trace_unlock();
    report_unlock(in_child);
    library_leave();
}

static void resume_parent(void)
{
    after_fork(false);
}

static void resume_child(void)
{
    after_fork(true);
}

static void end_thread(void *unused)
{
    (void)unused;
    trace_end_thread();
}

/* There exactly when the process heap is. */
#pragma weak heapguard_get_stats
#pragma weak heapguard_ignore_leak
#pragma weak heapguard_visit_blocks

static void excuse_if_new(const struct heapguard_block *block, void *before)
{
    if (block->id > ((const struct heapguard_stats *)before)->allocations)
        heapguard_ignore_leak(block->address);
}

/* What libunwind takes from malloc is no leak of the program's. */
static void unwinder_start(void)
{
    struct heapguard_stats before;
    if (heapguard_get_stats != NULL)
        heapguard_get_stats(&before);
    arch_start();
    if (heapguard_get_stats != NULL)
        heapguard_visit_blocks(excuse_if_new, &before);
}

static void start(void)
{
    int saved_errno = errno;
    bool was_busy = thread_enter();
    imports_restore();
    options_load();
    /* `heapguard faults` counts and fails calls of malloc, which the arena's are not. */
    if (getenv(VARIABLE_TRIAL) != NULL)
        options.fail = 0;
    secret_choose();
    journal_start();
    /* This starts the process heap, if there is one. libunwind's malloc must not be what does, as
     * no file can be opened then. */
    pthread_atfork(before_fork, resume_parent, resume_child);
    unwinder_start();
    report_start(find_block);
    pthread_key_create(&thread_key, end_thread);
    thread_leave(was_busy);
    errno = saved_errno;
}

/* A constructor of the program's may call in before ours has run. So may we ourselves, when busy,
 * if the program has built its malloc on the arena. */
__attribute__((constructor)) static void library_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!this_thread.busy)
        pthread_once(&once, start);
}

void library_enter(void)
{
    library_start();
    if (depth++ == 0)
        lock_acquire(&entry_lock);
}

void library_leave(void)
{
    if (--depth == 0)
        lock_release(&entry_lock);
}

static void meet_thread(void)
{
    if (this_thread.stack.end != 0 || this_thread.busy)
        return;
    bool was_busy = thread_enter();
    thread_find_stack();
    pthread_setspecific(thread_key, &thread_key);
    thread_leave(was_busy);
}

struct arena_call library_call(const char *name, const struct caller *caller)
{
    library_start();
    meet_thread();
    stack_id stack = this_thread.busy ? STACK_NONE : trace_capture(caller);
    return (struct arena_call){.name = name, .stack = stack};
}

bool library_open(struct arena *arena, struct range space)
{
    arena_close(arena);
    arena->settings = arena_settings_from_options();
    /* A checker's marks would outlive a local array, and be held against later frames. */
    meet_thread();
    arena->settings.annotated = arena->settings.watched =
        !range_holds(this_thread.stack, space.start);
    journal_add((struct event){.size = range_length(space)});
    return arena_open(arena, space);
}

static uint32_t number_of(struct arena *arena, const void *pointer)
{
    struct block_facts block;
    return pointer != NULL && arena_find_live(arena, pointer, &block) ? block.number : 0;
}

ptrdiff_t library_free(struct arena *arena, void *pointer, struct arena_call call)
{
    uint32_t number = number_of(arena, pointer);
    if (number != 0)
        journal_add((struct event){.freed = number});
    return arena_free(arena, pointer, call);
}

void *library_allocate(struct arena *arena, void *old, size_t size, struct arena_call call)
{
    uint64_t number = ++allocations;
    call.number = (uint32_t)number;
    bool injected = number == options.fail;
    uint32_t old_number = number_of(arena, old);
    void *block = injected ? NULL : arena_resize(arena, old, size, call);
    if (block != NULL || old == NULL)
        journal_add((struct event){call.number, old_number, block == NULL ? JOURNAL_REFUSED : 0,
                                   .size = size});
    if (block == NULL)
        report_failed_allocation((struct failed_allocation){call.stack, size, injected});
    return block;
}

/* Sorted by bytes, largest first. */
struct groups {
    struct finding *leaks;
    size_t count;
};

static void add_block(const struct block_facts *block, void *argument)
{
    struct groups *groups = argument;
    size_t at = 0;
    while (at < groups->count && groups->leaks[at].block.alloc_stack != block->alloc_stack)
        at++;
    struct finding group = {.kind = KIND_LEAK, .evidence = EVIDENCE_SCAN, .block = *block};
    if (at < groups->count)
        group = groups->leaks[at];
    else
        groups->count++;
    group.leak.blocks++;
    group.leak.bytes += block->size;
    for (; at > 0 && groups->leaks[at - 1].leak.bytes < group.leak.bytes; at--)
        groups->leaks[at] = groups->leaks[at - 1];
    groups->leaks[at] = group;
}

/* There is no scan for pointers here: every live block counts. One finding for each allocating
 * stack, the most bytes first. */
static void arena_report_leaks(struct arena *arena)
{
    size_t bytes = arena->totals.live_blocks * sizeof(struct finding);
    struct groups groups = {.leaks = bytes > 0 ? pages_map(bytes) : NULL};
    if (groups.leaks == NULL)
        return;
    lock_acquire(&arena->lock);
    arena_visit(arena, add_block, &groups);
    lock_release(&arena->lock);
    report_leaks(groups.leaks, groups.count);
    pages_unmap(groups.leaks, bytes);
}

static void check_last_time(struct arena *arena)
{
    arena_check(arena, NULL);
    if (options.leaks_given && options.leaks != LEAKS_OFF)
        arena_report_leaks(arena);
}

static void finish(int status, void *unused)
{
    (void)unused;
    /* The program's own space may have been a local array, or freed by now. */
    Dl_info module;
    bool still_there = range_holds(library_space, mem_arena.space.start) ||
                       dladdr((void *)mem_arena.space.start, &module) != 0;
    /* If a signal handler that interrupted us has called exit, an arena may be half changed. */
    if (depth == 0) {
        library_enter();
        if (still_there)
            check_last_time(&mem_arena);
        check_last_time(&pool_arena);
        library_leave();
    }
    /* glibc allows exit within exit: it goes on with the handlers that are left, then stdio. */
    status &= UCHAR_MAX;
    if (report_exit_status(status) != status)
        exit(report_exit_status(status));
}

/* A handler that is added this late runs after every destructor, any of which may still free. */
__attribute__((destructor)) static void schedule_finish(void)
{
    on_exit(finish, NULL);
}
