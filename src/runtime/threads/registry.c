#include "runtime/threads/registry.h"

#include "base/options.h"
#include "base/pages.h"

#include <string.h>
#include <unistd.h>

enum {
    RECORDS_PER_MAPPING = 32,
    HANDLE_CHAINS = 4096,
    IDS_REMEMBERED = 16384,
    ORIGINS_REMEMBERED = 4096,
    /* So many threads that libc has forgotten keep their records, which tell a second join. */
    RETIRED_KEPT = 64,
};

struct lock registry_lock;
struct census census;
struct known_thread *_Atomic newest_thread;
THREAD_LOCAL struct known_thread *own_thread;

static struct known_thread first_thread;
static struct known_thread *spare, *retired[RETIRED_KEPT];
static struct known_thread *by_handle[HANDLE_CHAINS], *_Atomic by_id[IDS_REMEMBERED];
static struct thread_origin origins[ORIGINS_REMEMBERED];
static uint32_t threads_created;
static bool has_missed_a_thread; /* which may have the handle of one that is known */

static bool lock(void)
{
    bool was_busy = thread_enter();
    lock_acquire(&registry_lock);
    return was_busy;
}

static void unlock(bool was_busy)
{
    lock_release(&registry_lock);
    thread_leave(was_busy);
}

/* The link to the thread with this handle, or the chain's end. */
static struct known_thread **link_to(pthread_t handle)
{
    struct known_thread **link = &by_handle[mix(handle, 0x9E3779B97F4A7C15) % HANDLE_CHAINS];
    while (*link != NULL && (*link)->handle != handle)
        link = &(*link)->next_by_handle;
    return link;
}

static void drop_handle(struct known_thread *thread)
{
    if (thread == NULL || thread->handle == 0)
        return;
    *link_to(thread->handle) = thread->next_by_handle;
    thread->handle = 0;
}

/* The thread or its creator gives it, whichever comes first. */
static void give_handle(struct known_thread *thread, pthread_t handle)
{
    drop_handle(*link_to(handle));
    thread->next_by_handle = NULL;
    *link_to(handle) = thread;
    thread->handle = handle;
}

static void make_spare(struct known_thread *thread)
{
    drop_handle(thread);
    thread->in_use = false;
    thread->next_spare = spare;
    spare = thread;
}

static void retire_if_done(struct known_thread *thread)
{
    static size_t count;
    if (!thread->has_ended || thread->is_being_created || thread->custody == CUSTODY_JOINABLE)
        return;
    struct known_thread **place = &retired[count++ % RETIRED_KEPT];
    if (*place != NULL)
        make_spare(*place);
    *place = thread;
}

static struct known_thread *take_record(void)
{
    static struct known_thread *unused, *unused_end;
    struct known_thread *thread = spare;
    if (thread != NULL) {
        spare = thread->next_spare;
        memset(thread, 0, offsetof(struct known_thread, older));
        return thread;
    }
    if (unused == unused_end) {
        unused = pages_map(RECORDS_PER_MAPPING * sizeof *unused);
        unused_end = unused != NULL ? unused + RECORDS_PER_MAPPING : NULL;
    }
    if (unused == NULL)
        return NULL;
    unused->older = newest_thread;
    newest_thread = unused;
    return unused++;
}

static void note_id(struct known_thread *thread)
{
    thread->origin.id = gettid();
    by_id[thread->origin.id % IDS_REMEMBERED] = thread;
    origins[thread->origin.number % ORIGINS_REMEMBERED] = thread->origin;
}

void registry_start(void)
{
    if (options.threads == THREADS_OFF)
        return;
    first_thread.in_use = true;
    newest_thread = &first_thread;
    census.alive = 1;
    registry_begin(&first_thread);
}

/* If the lock was held, the tables may be half changed, and the child does without them. */
void registry_after_fork(void)
{
    clocks_order_accesses = false;
    if (registry_lock.held || own_thread == NULL) {
        lock_release(&registry_lock);
        newest_thread = NULL;
        registry_abandon();
        return;
    }
    if (census.alive > 1) {
        for (struct known_thread *other = newest_thread; other != NULL; other = other->older)
            if (other->in_use && other != own_thread && !other->has_ended)
                make_spare(other);
        census = (struct census){.alive = 1};
    }
    note_id(own_thread);
}

struct known_thread *registry_prepare(struct thread_origin origin, enum custody custody)
{
    if (newest_thread == NULL)
        return NULL;
    bool was_busy = lock();
    struct known_thread *thread = take_record();
    if (thread == NULL) {
        has_missed_a_thread = true;
        clocks_order_accesses = false;
    } else {
        thread->origin = origin;
        thread->origin.number = ++threads_created;
        thread->origin.creator = own_thread != NULL ? own_thread->origin.number : 0;
        thread->in_use = thread->is_being_created = true;
        thread->custody = custody;
        clocks_inherit(&thread->clocks, thread->origin.number);
        census.alive++;
        census.changes++;
    }
    unlock(was_busy);
    return thread;
}

void registry_created(struct known_thread *thread, const pthread_t *handle)
{
    if (thread == NULL)
        return;
    bool was_busy = lock();
    if (handle == NULL) {
        census.alive--;
        make_spare(thread);
    } else {
        /* Once it has begun, it may have freed the memory that holds its handle. */
        if (thread->origin.id == 0)
            give_handle(thread, *handle);
        thread->is_being_created = false;
        retire_if_done(thread);
    }
    unlock(was_busy);
}

void registry_begin(struct known_thread *thread)
{
    if (thread == NULL)
        return;
    bool was_busy = lock();
    note_id(thread);
    give_handle(thread, pthread_self());
    thread->stack = this_thread.stack;
    thread->start_stamp = ++thread_stamp;
    own_thread = thread;
    own_clocks = &thread->clocks;
    unlock(was_busy);
}

void registry_abandon(void)
{
    own_thread = NULL;
    own_clocks = NULL;
}

void registry_end(void)
{
    struct known_thread *thread = own_thread;
    if (thread == NULL)
        return;
    timers_delete(&thread->timer);
    bool was_busy = lock();
    registry_abandon();
    thread->has_ended = true;
    census.alive--;
    census.changes++;
    retire_if_done(thread);
    unlock(was_busy);
}

void registry_collected(struct known_thread *thread, enum custody custody, stack_id stack)
{
    if (thread == NULL)
        return;
    bool was_busy = lock();
    if (custody == CUSTODY_JOINED)
        clocks_pass(&thread->clocks, own_clocks);
    thread->custody = custody;
    thread->collector.number = own_thread != NULL ? own_thread->origin.number : 0;
    thread->collector.stack = stack;
    retire_if_done(thread);
    unlock(was_busy);
}

struct known_thread *registry_by_handle(pthread_t handle)
{
    if (newest_thread == NULL || has_missed_a_thread)
        return NULL;
    bool was_busy = lock();
    struct known_thread *thread = *link_to(handle);
    unlock(was_busy);
    return thread;
}

struct known_thread *registry_by_id(int id)
{
    struct known_thread *thread = id > 0 ? by_id[id % IDS_REMEMBERED] : NULL;
    return thread != NULL && thread->in_use && thread->origin.id == id ? thread : NULL;
}

struct thread_origin registry_origin(uint32_t number)
{
    struct thread_origin origin = origins[number % ORIGINS_REMEMBERED];
    return origin.number == number ? origin : (struct thread_origin){.number = number};
}

struct thread_state registry_state(struct known_thread *thread, enum activity activity,
                                   stack_id stack, const volatile void *object)
{
    struct thread_state state = {thread->origin, activity, stack, .object = (uintptr_t)object};
    uint32_t count = held_count(&thread->held);
    for (size_t i = count - min_size(count, LOCKS_TOLD); i < count; i++)
        if (thread->held.locks[i].address != 0)
            state.held[state.held_count++] = thread->held.locks[i];
    return state;
}
