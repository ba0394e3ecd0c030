#include "runtime/leaks/roots.h"

#include "base/imports.h"
#include "base/pages.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/leaks/ended.h"
#include "runtime/leaks/proc.h"
#include "runtime/trace/modules.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/auxv.h>

enum {
    DEEPEST_SEARCH = 64,
    LIBC_TLS_BYTES = 160, /* libc's thread-local variables lie within this of errno */
};

struct search {
    struct range function;
    bool passed_function;
    struct frame found;
    size_t depth;
};

static bool look_at_frame(const struct frame *frame, void *argument)
{
    struct search *search = argument;
    bool inside = range_holds(search->function, frame->pc - 1);
    if (search->passed_function && !inside)
        search->found = *frame;
    search->passed_function |= inside;
    return search->found.sp == 0 && ++search->depth < DEEPEST_SEARCH;
}

void roots_find_own_frame(struct roots *roots, struct paused_thread *self, const ucontext_t *origin,
                          struct range function)
{
    struct search search = {.function = function};
    arch_unwind(origin, look_at_frame, &search);
    roots->own_frame = search.found;
    *self = (struct paused_thread){NULL, pthread_self(), search.found.sp, this_thread.stack};
    /* A coroutine's stack may be a local array, with live frames below it. */
    if (imports_name_ends_in("swapcontext"))
        self->sp = 0;
}

struct scan {
    const struct roots *roots;
    struct marker *marker;
};

static void keep_lowest(struct range *lowest, struct range hole, uintptr_t from)
{
    if (hole.end > from && hole.start < hole.end && hole.start < lowest->start)
        *lowest = hole;
}

/* The lowest stretch that ends above `from` and is no root: ours, or dead stack. */
static struct range next_hole(const struct roots *roots, struct range mapping, uintptr_t from)
{
    struct range lowest = pages_next_own(from);
    keep_lowest(&lowest, self_state(), from);
    for (const struct paused_thread *thread = roots->threads; thread; thread = thread->next)
        if (range_holds(thread->stack, thread->sp) && range_holds(mapping, thread->sp))
            keep_lowest(&lowest, (struct range){thread->stack.start, thread->sp}, from);
    struct ended_thread ended;
    for (size_t cursor = 0; ended_next(&cursor, mapping, roots->threads, &ended);)
        keep_lowest(&lowest, ended.stack, from);
    return lowest;
}

static void scan_mapping(const struct mapping *mapping, void *argument)
{
    const struct scan *scan = argument;
    if (!mapping->readable || !(mapping->writable || mapping->anonymous))
        return;
    for (uintptr_t at = mapping->range.start; at < mapping->range.end;) {
        struct range hole = next_hole(scan->roots, mapping->range, at);
        marker_scan(scan->marker, (struct range){at, min_size(hole.start, mapping->range.end)},
                    mapping->shared);
        at = hole.end;
    }
    struct ended_thread ended;
    for (size_t cursor = 0; ended_next(&cursor, mapping->range, scan->roots->threads, &ended);)
        marker_scan(scan->marker, ended.descriptor, false);
}

bool roots_scan_all(const struct roots *roots, struct marker *marker)
{
    const struct frame *frame = &roots->own_frame;
    marker_scan(marker, (struct range){(uintptr_t)frame->registers, (uintptr_t)(frame + 1)}, false);
    /* The kernel may be all that points to a signal stack. */
    stack_t signal_stack = {0};
    sigaltstack(NULL, &signal_stack);
    marker_scan(marker, (struct range){(uintptr_t)&signal_stack, (uintptr_t)(&signal_stack + 1)},
                false);
    /* A thread in a signal handler may be on a stack that we gave it. */
    for (const struct paused_thread *thread = roots->threads; thread; thread = thread->next) {
        struct range own = pages_next_own(thread->sp);
        if (range_holds(own, thread->sp) && target_at(thread->sp).mark == NULL)
            marker_scan(marker, (struct range){thread->sp, own.end}, false);
    }
    return proc_each_mapping(scan_mapping, &(struct scan){roots, marker});
}

static void scan_system_mapping(const struct mapping *mapping, void *marker)
{
    struct module module;
    uintptr_t start = mapping->range.start;
    if (mapping->writable && module_find(start, STACK_NONE, &module) &&
        module_is_system(module.path) && !range_holds(module.range, self_code().start) &&
        !range_holds(module.range, getauxval(AT_ENTRY)))
        marker_scan(marker, (struct range){start, min_size(mapping->range.end, module.range.end)},
                    false);
}

bool roots_scan_system(struct marker *marker)
{
    uintptr_t variables = (uintptr_t)&errno;
    marker_scan(marker, (struct range){variables - LIBC_TLS_BYTES, variables + LIBC_TLS_BYTES},
                false);
    marker_scan(marker, (struct range){pthread_self(), pthread_self() + THREAD_DESCRIPTOR_BYTES},
                false);
    return proc_each_mapping(scan_system_mapping, marker);
}
