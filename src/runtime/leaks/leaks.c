#include "runtime/leaks/leaks.h"

#include "base/pages.h"
#include "runtime/heap/heap.h"
#include "runtime/heap/thread_heap.h"
#include "runtime/joint/joint.h"
#include "runtime/leaks/descriptors.h"
#include "runtime/leaks/groups.h"
#include "runtime/leaks/lost.h"
#include "runtime/leaks/proc.h"
#include "runtime/leaks/roots.h"
#include "runtime/leaks/streams.h"
#include "runtime/report/report.h"
#include "runtime/report/report_stack.h"
#include "runtime/trace/modules.h"

#include <sys/syscall.h>
#include <unistd.h>

static const char no_memory[] = "there is not enough memory";
static const char no_proc[] = "/proc cannot be read";
static const char no_pause[] = "another thread would not pause, or /proc cannot be read";

/* The loader's blocks, and the buffers of the standard streams, are never the program's. */
static bool is_exempt(struct target target, struct range loader)
{
    const char *start = (const char *)target.bytes.start;
    return target.excused || range_holds(loader, target_allocator(target)) ||
           start == _IO_2_1_stdout_._IO_buf_base || start == _IO_2_1_stdin_._IO_buf_base;
}

struct census {
    struct range loader;
    size_t blocks, unreached;
};

static void start_mark(struct target target, void *argument)
{
    struct census *census = argument;
    *target.mark = is_exempt(target, census->loader) ? MARK_EXEMPT : MARK_UNREACHED;
    census->blocks++;
    census->unreached += *target.mark == MARK_UNREACHED;
}

/* An open stream gets a finding of its own. */
static void excuse_stream(uintptr_t stream)
{
    struct target target = target_at(stream);
    if (target.mark != NULL)
        target_excuse(target);
}

static struct census take_census(void)
{
    struct census census = {.loader = module_loader()};
    targets_each(start_mark, &census);
    return census;
}

static bool claim_as(struct marker *marker, struct target found, enum mark mark)
{
    if (*found.mark != MARK_UNREACHED)
        return false;
    *found.mark = (unsigned char)mark;
    marker->unreached--;
    return true;
}

static bool claim_reached(struct marker *marker, struct target found)
{
    return claim_as(marker, found, MARK_REACHED);
}

/* Where reached blocks are leaks too, it matters what they hang from. */
static bool claim_and_note(struct marker *marker, struct target found)
{
    const unsigned char *from = marker->from.mark;
    if (from == NULL || *from == MARK_EXEMPT)
        return claim_reached(marker, found);
    if (!claim_as(marker, found, MARK_REACHED_WITH))
        return false;
    groups_note_reached_with(found.stack, marker->from.stack);
    return true;
}

static bool claim_exempt(struct marker *marker, struct target found)
{
    return claim_as(marker, found, MARK_EXEMPT);
}

/* A system library's own blocks are those that it both allocated and still holds. */
static bool claim_for_system(struct marker *marker, struct target found)
{
    struct module module;
    return *found.mark == MARK_UNREACHED &&
           module_find(target_allocator(found), found.stack, &module) &&
           module_is_system(module.path) && claim_exempt(marker, found);
}

static void scan_if_excused(struct target target, void *marker)
{
    if (target.excused && target.stack != STACK_NONE)
        marker_scan_block(marker, target);
}

static void scan_if_exempt(struct target target, void *marker)
{
    if (*target.mark == MARK_EXEMPT)
        marker_scan_block(marker, target);
}

static bool set_system_apart(struct marker *marker)
{
    marker->claim = claim_for_system;
    bool listed = roots_scan_system(marker);
    targets_each(scan_if_exempt, marker);
    return listed;
}

static void mark_open_file(FILE *stream)
{
    struct target target = target_at((uintptr_t)stream);
    if (target.mark != NULL && !target.excused)
        *target.mark = MARK_OPEN_FILE;
}

static bool mark_reachable(struct marker *marker, const struct roots *roots, enum leaks_mode mode)
{
    marker->unreached = take_census().unreached;
    marker->claim = claim_exempt;
    targets_each(scan_if_excused, marker);
    if (mode == LEAKS_ALL && !set_system_apart(marker))
        return false;
    marker->claim = mode == LEAKS_ALL ? claim_and_note : claim_reached;
    targets_each(scan_if_exempt, marker);
    return roots_scan_all(roots, marker);
}

/* These return why the check could not be made, or NULL. */
static const char *find_leaks(struct marker *marker, const struct roots *roots,
                              enum leaks_mode mode, struct groups *groups)
{
    if (!mark_reachable(marker, roots, mode))
        return no_proc;
    if (marker->unreached > 0) {
        /* Before accusing anyone, look for pointers in packed structs and protected pages too. */
        marker->step = 1;
        mark_reachable(marker, roots, mode);
        roots_scan_protected(marker);
    }
    if (marker->unreached > 0)
        lost_sort_out(marker);
    if (mode == LEAKS_ALL)
        streams_each(mark_open_file);
    return groups_gather(groups, marker, mode == LEAKS_ALL) ? NULL : no_memory;
}

static const char *scan(struct leak_check check, const ucontext_t *origin, size_t blocks,
                        struct groups *groups)
{
    struct roots roots;
    struct paused_thread self;
    if (check.interrupted != NULL)
        roots_stand_at_signal(&roots, &self, check.interrupted);
    else
        roots_find_own_frame(&roots, &self, origin, check.entered_through);
    roots.threads = &self;

    size_t pending_bytes = (blocks + 1) * sizeof(uintptr_t);
    struct marker marker = {.step = sizeof(uintptr_t), .pending = pages_map(pending_bytes)};
    if (marker.pending == NULL)
        return no_memory;
    bool short_of_descriptors = !proc_has_descriptors();
    if (short_of_descriptors && check.at_exit)
        proc_close(STDIN_FILENO);
    bool paused = pause_others(&self.next);
    marker.page_map = short_of_descriptors ? -1 : proc_open("/proc/thread-self/pagemap");
    const char *problem = paused ? find_leaks(&marker, &roots, check.mode, groups) : no_pause;
    if (marker.page_map >= 0)
        proc_close(marker.page_map);
    pause_end(check.at_exit);
    pages_unmap(marker.pending, pending_bytes);
    return problem;
}

static const char *try_check(struct leak_check check, const ucontext_t *origin,
                             struct groups *groups)
{
    *groups = (struct groups){0};
    allocator->lock();
    const char *problem = no_memory;
    if (targets_open(check.inherited)) {
        descriptors_each_stream(excuse_stream);
        struct census census = take_census();
        problem = census.unreached > 0 ? scan(check, origin, census.blocks, groups) : NULL;
    }
    targets_close();
    allocator->unlock();
    return problem;
}

struct attempt {
    struct leak_check check;
    struct groups groups;
    const char *problem;
};

static void attempt_check(void *argument, const ucontext_t *origin)
{
    struct attempt *attempt = argument;
    attempt->problem = try_check(attempt->check, origin, &attempt->groups);
    if (attempt->problem == no_memory) {
        heap_trim(true);
        attempt->problem = try_check(attempt->check, origin, &attempt->groups);
    }
    groups_order(&attempt->groups);
}

/* malloc leaves addresses in them, and the portable unwinder takes every register for a root. */
static void clear_argument_registers(void)
{
    syscall(SYS_getpid, 0L, 0L, 0L, 0L, 0L, 0L);
}

size_t leaks_check(struct leak_check check)
{
    clear_argument_registers();
    /* The caller may be a coroutine or a signal handler, with little stack to spare. */
    struct attempt attempt = {.check = check};
    report_stack_run(attempt_check, &attempt);
    if (check.skipped != NULL)
        *check.skipped = attempt.problem != NULL;
    if (attempt.problem != NULL) {
        char buffer[160];
        struct text note = TEXT_OVER(buffer);
        text_format(&note, "heapguard: leaks were not checked: %s\n", attempt.problem);
        report_print(&note);
    }
    groups_report(&attempt.groups);
    return attempt.groups.blocks;
}
