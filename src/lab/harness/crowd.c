#include "lab/harness/crowd.h"

#include "lab/harness/play.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

enum { BRANCHES_FOR_PAUSE = 12, LEAST_ROUNDS = 20 };

static const struct sheet *sheet;
static struct hand *_Atomic spare_hand;
static THREAD_LOCAL uint64_t dice;

/* Under --threads, the student's code calls this at every branch. A pause now and then lets another
 * thread in, so a race shows at once, even with one processor. */
EXPORT void __sanitizer_cov_trace_pc(void);
void __sanitizer_cov_trace_pc(void)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    if (dice == 0)
        return;
    dice += golden_ratio;
    if (mix(dice, golden_ratio) % BRANCHES_FOR_PAUSE == 0)
        nanosleep(&(struct timespec){.tv_nsec = 1}, NULL);
}

static void *take_part(void *argument)
{
    struct hand *hand = argument;
    dice = hand->first_key + 1;
    for (size_t round = 0; round < LEAST_ROUNDS || !play_time_is_up(sheet); round++) {
        play_round(sheet, hand);
        hand = atomic_exchange(&spare_hand, hand);
    }
    return NULL;
}

void crowd_play(struct sheet *shared)
{
    sheet = shared;
    spare_hand = hand_make(&shared->progress, sheet->task.count);
    pthread_t threads[PLAYER_THREADS];
    size_t count = 0;
    while (count < sheet->task.threads &&
           pthread_create(&threads[count], NULL, take_part,
                          hand_make(&shared->progress, sheet->task.count)) == 0)
        count++;
    /* So that a hang is reported from a thread that hangs. */
    sigset_t ticks;
    sigemptyset(&ticks);
    sigaddset(&ticks, SIGALRM);
    pthread_sigmask(SIG_BLOCK, &ticks, NULL);
    while (count > 0)
        pthread_join(threads[--count], NULL);
}
