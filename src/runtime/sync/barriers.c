/* Barriers. A thread may arrive for the next round before another has left the last, which must not
 * order the two. So odd and even rounds have a clock each, beside one for all rounds. */
#include "runtime/sync/locking.h"
#include "runtime/threads/waits.h"

enum { BARRIERS_REMEMBERED = 64 };

/* The rounds can be told only as long as no more threads are inside than it takes to open it. */
static struct rounds {
    const pthread_barrier_t *_Atomic barrier; /* NULL once they cannot */
    unsigned count;
    _Atomic uint64_t arrivals;
    _Atomic unsigned inside;
} remembered[BARRIERS_REMEMBERED];

static struct rounds *rounds_of(const pthread_barrier_t *barrier)
{
    return &remembered[mix((uintptr_t)barrier, 0x9E3779B97F4A7C15) % BARRIERS_REMEMBERED];
}

REPLACE(int, pthread_barrier_init, pthread_barrier_t *barrier,
        const pthread_barrierattr_t *attributes, unsigned count)
{
    check_write("pthread_barrier_init", barrier, sizeof *barrier);
    int error = REAL(pthread_barrier_init)(barrier, attributes, count);
    struct rounds *rounds = rounds_of(barrier);
    rounds->barrier = NULL;
    /* Attributes can only make it shared with other processes, whose arrivals are not counted. */
    if (error == 0 && attributes == NULL && rounds->inside == 0) {
        rounds->count = count;
        rounds->arrivals = 0;
        rounds->barrier = barrier;
    }
    return error;
}

static int call_libc(void *barrier);

REPLACE(int, pthread_barrier_wait, pthread_barrier_t *barrier)
{
    struct sync_call call = THIS_CALL(pthread_barrier_wait);
    check_ready(call.name, barrier, sizeof *barrier);
    struct rounds *rounds = rounds_of(barrier);
    if (++rounds->inside > rounds->count)
        rounds->barrier = NULL;
    uintptr_t key = (uintptr_t)barrier;
    clocks_release(key);
    if (rounds->barrier == barrier) {
        key += sizeof(int) * (1 + rounds->arrivals++ / rounds->count % 2);
        clocks_release(key);
    }
    int result = waits_block((struct wait){ACTIVITY_AWAITS_BARRIER, call.stack, .object = barrier},
                             call_libc, barrier);
    clocks_acquire(rounds->barrier == barrier ? key : (uintptr_t)barrier);
    rounds->inside--;
    return result;
}

static int call_libc(void *barrier)
{
    return REAL(pthread_barrier_wait)(barrier);
}
