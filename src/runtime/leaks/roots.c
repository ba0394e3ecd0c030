#include "runtime/leaks/roots.h"

#include "arch/fault.h"
#include "base/imports.h"
#include "base/pages.h"
#include "base/self.h"
#include "base/thread.h"
#include "runtime/leaks/ended.h"
#include "runtime/leaks/proc.h"
#include "runtime/shadow/shadow.h"
#include "runtime/trace/modules.h"
#include "runtime/variables/fake_stack.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/auxv.h>
#include <sys/mman.h>

enum {
    DEEPEST_SEARCH = 64,
    LIBC_TLS_BYTES = 160, /* libc's thread-local variables lie within this of errno */
};

/* Anything larger is address space that was only reserved, or a file of data. */
#define LARGEST_PROTECTED (64 * MIB)

struct frame_search {
    struct range function;
    bool passed_function;
    struct frame found;
    size_t depth;
};

static bool look_at_frame(const struct frame *frame, void *argument)
{
    struct frame_search *search = argument;
    bool inside = range_holds(search->function, frame->pc - 1);
    if (search->passed_function && !inside)
        search->found = *frame;
    search->passed_function |= inside;
    return search->found.sp == 0 && ++search->depth < DEEPEST_SEARCH;
}

void roots_find_own_frame(struct roots *roots, struct paused_thread *self, const ucontext_t *origin,
                          struct range function)
{
    struct frame_search search = {.function = function};
    arch_unwind(origin, look_at_frame, &search);
    roots->own_frame = search.found;
    *self = (struct paused_thread){
        .self = pthread_self(), .sp = search.found.sp, .stack = this_thread.stack};
}

void roots_stand_at_signal(struct roots *roots, struct paused_thread *self,
                           const ucontext_t *context)
{
    roots->own_frame = (struct frame){0};
    *self = (struct paused_thread){.self = pthread_self(),
                                   .context = context,
                                   .sp = (uintptr_t)context,
                                   .stack = this_thread.stack};
}

/* The part of a thread's own stack that lies below its innermost frame; empty if it is not known.
 */
static struct range dead_stack(const struct paused_thread *thread)
{
    uintptr_t sp = thread->sp;
    if (!range_holds(thread->stack, sp) && thread->context != NULL)
        sp = arch_interrupted_frame(thread->context).sp - RED_ZONE_BYTES;
    /* A coroutine's stack may be a local array, with live frames below it. */
    bool known = range_holds(thread->stack, sp) && !imports_name_ends_in("swapcontext");
    return known ? (struct range){thread->stack.start, sp} : (struct range){0};
}

struct root_scan {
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
    keep_lowest(&lowest, shadow_first_within((struct range){from, mapping.end}), from);
    for (const struct paused_thread *thread = roots->threads; thread; thread = thread->next)
        if (range_holds(mapping, thread->stack.end - 1) &&
            range_holds(mapping, dead_stack(thread).end))
            keep_lowest(&lowest, dead_stack(thread), from);
    struct ended_thread ended;
    for (size_t cursor = 0; ended_next(&cursor, mapping, roots->threads, &ended);)
        keep_lowest(&lowest, ended.stack, from);
    return lowest;
}

static bool is_plain_root(const struct mapping *mapping)
{
    return mapping->protection & PROT_READ &&
           (mapping->protection & PROT_WRITE || mapping->anonymous);
}

static void scan_mapping(const struct mapping *mapping, void *argument)
{
    const struct root_scan *scan = argument;
    if (!is_plain_root(mapping))
        return;
    for (uintptr_t at = mapping->range.start; at < mapping->range.end;) {
        struct range hole = next_hole(scan->roots, mapping->range, at);
        marker_scan(scan->marker, (struct range){at, min_size(hole.start, mapping->range.end)},
                    mapping->shared ? MEMORY_SHARED : MEMORY_PRIVATE);
        at = hole.end;
    }
    struct ended_thread ended;
    for (size_t cursor = 0; ended_next(&cursor, mapping->range, scan->roots->threads, &ended);)
        marker_scan(scan->marker, ended.descriptor, MEMORY_PRIVATE);
}

static void scan_fake_frame(struct range frame, void *marker)
{
    marker_scan(marker, frame, MEMORY_PRIVATE);
}

bool roots_scan_all(const struct roots *roots, struct marker *marker)
{
    const struct frame *frame = &roots->own_frame;
    marker_scan(marker, (struct range){(uintptr_t)frame->registers, (uintptr_t)(frame + 1)},
                MEMORY_PRIVATE);
    /* The kernel may be all that points to a signal stack. */
    stack_t signal_stack = {0};
    sigaltstack(NULL, &signal_stack);
    marker_scan(marker, (struct range){(uintptr_t)&signal_stack, (uintptr_t)(&signal_stack + 1)},
                MEMORY_PRIVATE);
    /* A thread in a signal handler may be on a stack that we gave it. */
    for (const struct paused_thread *thread = roots->threads; thread; thread = thread->next) {
        struct range own = pages_next_own(thread->sp);
        if (range_holds(own, thread->sp) && target_at(thread->sp).mark == NULL)
            marker_scan(marker, (struct range){thread->sp, own.end}, MEMORY_PRIVATE);
    }
    fake_stack_each_live(scan_fake_frame, marker);
    return proc_each_mapping(scan_mapping, &(struct root_scan){roots, marker});
}

static void scan_protected_mapping(const struct mapping *mapping, void *argument)
{
    struct marker *marker = argument;
    struct range range = mapping->range;
    bool shut = !(mapping->protection & PROT_READ);
    if (is_plain_root(mapping) || mapping->protection & PROT_EXEC || mapping->of_kernel ||
        marker->unreached == 0 || range_length(range) > LARGEST_PROTECTED ||
        pages_next_own(range.start).start < range.end)
        return;
    if (shut && mprotect((void *)range.start, range_length(range), PROT_READ) != 0)
        return;
    marker_scan(marker, range, mapping->shared ? MEMORY_PRIVATE : MEMORY_COPIED);
    if (shut)
        mprotect((void *)range.start, range_length(range), mapping->protection);
}

void roots_scan_protected(struct marker *marker)
{
    if (marker->unreached > 0)
        proc_each_mapping(scan_protected_mapping, marker);
}

static void scan_system_mapping(const struct mapping *mapping, void *marker)
{
    struct module module;
    uintptr_t start = mapping->range.start;
    if (mapping->protection & PROT_WRITE && module_find(start, STACK_NONE, &module) &&
        module_is_system(module.path) && !range_holds(module.range, self_code().start) &&
        !range_holds(module.range, getauxval(AT_ENTRY)))
        marker_scan(marker, (struct range){start, min_size(mapping->range.end, module.range.end)},
                    MEMORY_PRIVATE);
}

bool roots_scan_system(struct marker *marker)
{
    uintptr_t variables = (uintptr_t)&errno;
    marker_scan(marker, (struct range){variables - LIBC_TLS_BYTES, variables + LIBC_TLS_BYTES},
                MEMORY_PRIVATE);
    marker_scan(marker, (struct range){pthread_self(), pthread_self() + THREAD_DESCRIPTOR_BYTES},
                MEMORY_PRIVATE);
    return proc_each_mapping(scan_system_mapping, marker);
}
