
#include "lab/harness/modes.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

enum { BRANCHES_FOR_PAUSE = 12, LEAST_ROUNDS = 20 };

static const struct shared_state *shared;
static struct live_blocks *_Atomic spare_set;
static THREAD_LOCAL uint64_t rng;

/* Under --threads, the student's code calls this at every branch. A pause now and then lets another
 * thread in, so a race shows at once, even with one processor. */
EXPORT void __sanitizer_cov_trace_pc(void);
void __sanitizer_cov_trace_pc(void)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    if (rng == 0)
        return;
    rng += golden_ratio;
    if (mix(rng, golden_ratio) % BRANCHES_FOR_PAUSE == 0)
        nanosleep(&(struct timespec){.tv_nsec = 1}, NULL);
}

static void *run_thread(void *argument)
{
    struct live_blocks *set = argument;
    rng = set->first_key + 1;
    for (size_t round = 0; round < LEAST_ROUNDS || !time_is_up(shared); round++) {
        run_round(shared, set);
        set = atomic_exchange(&spare_set, set);
    }
    return NULL;
}

void run_threaded(struct shared_state *state)
{
    shared = state;
    spare_set = live_make(&state->progress, shared->task.count);
    pthread_t threads[HARNESS_THREADS];
    size_t count = 0;
    while (count < shared->task.threads &&
           pthread_create(&threads[count], NULL, run_thread,
                          live_make(&state->progress, shared->task.count)) == 0)
        count++;
    /* So that a hang is reported from a thread that hangs. */
    sigset_t ticks;
    sigemptyset(&ticks);
    sigaddset(&ticks, SIGALRM);
    pthread_sigmask(SIG_BLOCK, &ticks, NULL);
    while (count > 0)
        pthread_join(threads[--count], NULL);
}
