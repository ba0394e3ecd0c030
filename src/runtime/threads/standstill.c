#include "runtime/threads/standstill.h"

#include "runtime/leaks/proc.h"
#include "runtime/threads/registry.h"

#include <signal.h>
#include <unistd.h>

/* It spares the reading of /proc. The verdict does not rest on it. */
#define SHORTEST_STANDSTILL (150 * MILLISECOND)

static bool is_waiting(const struct known_thread *thread)
{
    return thread->in_use && thread->wait.activity != ACTIVITY_NONE;
}

/* Hold registry_lock. */
static enum standstill by_the_registry(uint64_t changes)
{
    static uint64_t last_changes;
    static int64_t since;
    if (census.waiting != census.alive)
        return STANDSTILL_NO;
    if (changes != last_changes) {
        last_changes = changes;
        since = timers_now();
    }
    if (timers_now() - since < SHORTEST_STANDSTILL)
        return STANDSTILL_PERHAPS;
    for (const struct known_thread *thread = newest_thread; thread != NULL; thread = thread->older)
        if (is_waiting(thread) && thread->wait.polls && thread->wait.confirmed != changes)
            return STANDSTILL_PERHAPS;
    return STANDSTILL_FOR_EVER;
}

/* Whether the program has a handler for a signal that can come while no thread runs. */
static bool awaits_a_signal(void)
{
    static const uint64_t own_doing = 1U << SIGSEGV | 1U << SIGBUS | 1U << SIGFPE | 1U << SIGILL |
                                      1U << SIGTRAP | 1U << SIGABRT | 1U << SIGPIPE;
    for (int signal = 1; signal < NSIG; signal++) {
        struct sigaction action;
        if ((signal >= SIGRTMIN || !(own_doing >> signal & 1)) &&
            sigaction(signal, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
            action.sa_handler != SIG_IGN)
            return true;
    }
    return false;
}

/* A handler may post, signal or jump. It can do nothing about a lock or a join. */
static bool a_handler_may_help(void)
{
    for (const struct known_thread *thread = newest_thread; thread != NULL; thread = thread->older)
        if (is_waiting(thread) && !thread->wait.polls)
            return awaits_a_signal();
    return false;
}

static void find_shared_object(const struct mapping *mapping, void *found)
{
    for (const struct known_thread *thread = newest_thread; thread != NULL && mapping->shared;
         thread = thread->older)
        if (is_waiting(thread) && range_holds(mapping->range, (uintptr_t)thread->wait.object))
            *(bool *)found = true;
}

static bool another_process_may_help(void)
{
    bool found = false;
    return !proc_each_mapping(find_shared_object, &found) || found;
}

/* Such as one that has been woken and has yet to run, or one that libc started for a timer. */
static void find_lively_thread(pid_t id, void *found)
{
    if (*(bool *)found || id == gettid())
        return;
    const struct known_thread *thread = registry_by_id(id);
    if (thread == NULL || !is_waiting(thread))
        *(bool *)found = !proc_thread_has_ended(id);
    else
        *(bool *)found = !thread->wait.polls && !proc_thread_is_asleep(id);
}

enum standstill standstill_judge(void)
{
    lock_acquire(&registry_lock);
    uint64_t changes = census.changes;
    enum standstill verdict = by_the_registry(changes);
    lock_release(&registry_lock);
    if (verdict != STANDSTILL_FOR_EVER)
        return verdict;
    if (a_handler_may_help() || another_process_may_help())
        return STANDSTILL_NO;
    bool is_lively = false;
    if (!proc_each_thread(find_lively_thread, &is_lively))
        return STANDSTILL_NO;
    return is_lively || census.changes != changes ? STANDSTILL_PERHAPS : STANDSTILL_FOR_EVER;
}
