/* Deadlocks, circles of lock orders and misused locks, and waits that only look like them. */
#include "scenario.h"

#include <semaphore.h>
#include <sys/time.h>
#include <threads.h>
#include <time.h>

/* Longer than any verdict takes. */
enum { A_LONG_WHILE = 700 * 1000, A_MOMENT = 30 * 1000 };

static pthread_mutex_t first, second, gate, forks[3];
static pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
static pthread_cond_t changed;
static pthread_barrier_t barrier;
static sem_t posted;
static int ready;

static pthread_t start(void *(*function)(void *), void *argument)
{
    pthread_t thread;
    assert(pthread_create(&thread, NULL, function, argument) == 0);
    return thread;
}

static void *nothing(void *argument)
{
    return argument;
}

static void *tick_for_ever(void *unused)
{
    for (;;)
        usleep(A_MOMENT);
}

static void *meet_then_take_both(void *unused)
{
    pthread_mutex_lock(wrong ? &second : &gate);
    pthread_barrier_wait(&barrier);
    pthread_mutex_lock(&first);
    pthread_mutex_unlock(&first);
    pthread_mutex_unlock(wrong ? &second : &gate);
    return NULL;
}

SCENARIO(circle_while_another_runs)
{
    printf("so far");
    pthread_detach(start(tick_for_ever, NULL));
    pthread_barrier_init(&barrier, NULL, 2);
    pthread_mutex_lock(&first);
    pthread_t other = start(meet_then_take_both, NULL);
    pthread_barrier_wait(&barrier);
    pthread_mutex_lock(&second); // <- fault
    pthread_mutex_unlock(&second);
    pthread_mutex_unlock(&first);
    pthread_join(other, NULL);
}

SCENARIO(reader_asks_to_write)
{
    pthread_rwlock_rdlock(&table);
    if (!wrong)
        pthread_rwlock_unlock(&table);
    pthread_rwlock_wrlock(&table); // <- fault
    pthread_rwlock_unlock(&table);
}

static void *signal_if_corrected(void *unused)
{
    usleep(A_MOMENT);
    pthread_mutex_lock(&first);
    ready = 1;
    if (!wrong)
        pthread_cond_signal(&changed);
    pthread_mutex_unlock(&first);
    return NULL;
}

SCENARIO(last_other_thread_ends)
{
    pthread_mutex_lock(&first);
    pthread_t other = start(signal_if_corrected, NULL);
    while (!ready)
        pthread_cond_wait(&changed, &first); // <- fault
    pthread_mutex_unlock(&first);
    pthread_join(other, NULL);
}

static void *meet(void *unused)
{
    pthread_barrier_wait(&barrier);
    return NULL;
}

SCENARIO(barrier_for_too_many)
{
    pthread_barrier_init(&barrier, NULL, 2 + wrong);
    pthread_t other = start(meet, NULL);
    pthread_barrier_wait(&barrier); // <- fault
    pthread_join(other, NULL);
}

SCENARIO(lone_thread_awaits_a_post)
{
    sem_init(&posted, 1, !wrong);
    sem_wait(&posted); // <- fault
}

static void *hold_for_long(void *unused)
{
    pthread_mutex_lock(&first);
    sem_post(&posted);
    usleep(A_LONG_WHILE);
    pthread_mutex_unlock(&first);
    return NULL;
}

SCENARIO(holder_sleeps)
{
    sem_init(&posted, 0, 0);
    pthread_t other = start(hold_for_long, NULL);
    sem_wait(&posted);
    pthread_mutex_lock(&first);
    pthread_mutex_unlock(&first);
    pthread_join(other, NULL);
}

static void post(int signal)
{
    sem_post(&posted);
}

SCENARIO(handler_posts)
{
    sem_init(&posted, 0, 0);
    signal(SIGALRM, post);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = A_LONG_WHILE}, NULL);
    assert(sem_wait(&posted) == 0);
}

static void post_from_timer(union sigval unused)
{
    sem_post(&posted);
}

SCENARIO(timer_thread_posts)
{
    timer_t timer;
    sem_init(&posted, 0, 0);
    timer_create(
        CLOCK_MONOTONIC,
        &(struct sigevent){.sigev_notify = SIGEV_THREAD, .sigev_notify_function = post_from_timer},
        &timer);
    timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = A_LONG_WHILE * 1000L}, NULL);
    assert(sem_wait(&posted) == 0);
    timer_delete(timer);
}

SCENARIO(other_process_posts)
{
    sem_t *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    sem_init(shared, 1, 0);
    pid_t child = fork();
    if (child == 0) {
        usleep(A_LONG_WHILE);
        _exit(sem_post(shared));
    }
    assert(sem_wait(shared) == 0 && status_of(child) == 0);
}

static void take_first(void)
{
    pthread_mutex_lock(&first);
}

static void give_first_back(void)
{
    pthread_mutex_unlock(&first);
}

SCENARIO(errors_and_forks_that_are_allowed)
{
    pthread_mutex_t checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
    assert(pthread_mutex_unlock(&checked) == EPERM && pthread_mutex_lock(&checked) == 0);
    assert(pthread_mutex_lock(&checked) == EDEADLK && pthread_mutex_unlock(&checked) == 0);
    pthread_mutex_t many[40] = {0};
    for (int i = 0; i < 80; i++)
        assert((i < 40 ? pthread_mutex_lock : pthread_mutex_unlock)(&many[i % 40]) == 0);
    in_thread(nothing);
    pthread_atfork(take_first, give_first_back, give_first_back);
    pid_t child = fork();
    if (child == 0) {
        in_thread(nothing);
        _exit(0);
    }
    assert(status_of(child) == 0 && setuid(getuid()) == 0);
}

static void take_two(pthread_mutex_t *outer, pthread_mutex_t *inner)
{
    pthread_mutex_lock(outer);
    pthread_mutex_lock(inner);
    pthread_mutex_unlock(inner);
    pthread_mutex_unlock(outer);
}

static void *take_in_order(void *unused)
{
    take_two(&first, &second);
    return NULL;
}

SCENARIO(orders_in_phases)
{
    pthread_t other = start(take_in_order, NULL);
    wrong ? usleep(3 * A_MOMENT) : pthread_join(other, NULL);
    take_two(&second, &first);
    wrong ? pthread_join(other, NULL) : 0;
}

static void *take_under_gate(void *unused)
{
    pthread_mutex_lock(&gate);
    take_two(&first, &second);
    pthread_mutex_unlock(&gate);
    return NULL;
}

SCENARIO(orders_under_a_gate)
{
    pthread_t other = start(take_under_gate, NULL);
    usleep(3 * A_MOMENT);
    wrong ? 0 : pthread_mutex_lock(&gate);
    take_two(&second, &first);
    wrong ? 0 : pthread_mutex_unlock(&gate);
    pthread_join(other, NULL);
}

static void *dine(void *argument)
{
    long seat = (long)argument;
    usleep(seat * 2 * A_MOMENT);
    wrong ? 0 : sem_wait(&posted);
    take_two(&forks[seat], &forks[(seat + 1) % 3]);
    wrong ? 0 : sem_post(&posted);
    return NULL;
}

SCENARIO(orders_with_one_seat_empty)
{
    pthread_t diners[3];
    sem_init(&posted, 0, 2);
    for (long seat = 0; seat < 3; seat++)
        diners[seat] = start(dine, (void *)seat);
    for (long seat = 0; seat < 3; seat++)
        pthread_join(diners[seat], NULL);
}

SCENARIO(orders_of_a_new_lock_in_an_old_place)
{
    pthread_t other = start(take_in_order, NULL);
    usleep(3 * A_MOMENT);
    if (!wrong)
        second = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    take_two(&second, &first);
    pthread_join(other, NULL);
}

SCENARIO(unlocked_twice)
{
    mtx_t lock;
    mtx_init(&lock, mtx_plain);
    mtx_lock(&lock);
    wrong ? mtx_unlock(&lock) : 0;
    mtx_unlock(&lock); // <- fault
}

SCENARIO(destroyed_while_read)
{
    pthread_rwlock_rdlock(&table);
    wrong ? 0 : pthread_rwlock_unlock(&table);
    pthread_rwlock_destroy(&table); // <- fault
}

SCENARIO(locked_when_destroyed)
{
    wrong ? pthread_mutex_destroy(&first) : 0;
    pthread_mutex_lock(&first); // <- fault
}

SCENARIO(read_when_destroyed)
{
    pthread_rwlock_destroy(&table);
    wrong ? 0 : pthread_rwlock_init(&table, NULL);
    pthread_rwlock_rdlock(&table); // <- fault
}

SCENARIO(signalled_when_destroyed)
{
    pthread_cond_destroy(&changed);
    wrong ? 0 : pthread_cond_init(&changed, NULL);
    pthread_cond_signal(&changed); // <- fault
}

SCENARIO(freed_while_held)
{
    pthread_mutex_t *lock = calloc(1, sizeof *lock);
    pthread_mutex_lock(lock);
    wrong ? 0 : pthread_mutex_unlock(lock);
    free(lock); // <- fault
}

static void *await_ready(void *unused)
{
    pthread_mutex_lock(&first);
    sem_post(&posted);
    while (!ready)
        pthread_cond_wait(&changed, &first);
    pthread_mutex_unlock(&first);
    return NULL;
}

SCENARIO(destroyed_while_awaited)
{
    sem_init(&posted, 0, 0);
    pthread_t other = start(await_ready, NULL);
    sem_wait(&posted);
    pthread_mutex_lock(&first);
    ready = 1;
    wrong ? 0 : pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&first);
    pthread_cond_destroy(&changed); // <- fault
    pthread_join(other, NULL);
}

SCENARIO(joined_twice)
{
    pthread_t other = start(nothing, NULL);
    pthread_join(other, NULL);
    other = wrong ? other : start(nothing, NULL);
    pthread_join(other, NULL); // <- fault
}

SCENARIO(joined_when_detached)
{
    pthread_t other = start(nothing, NULL);
    wrong ? pthread_detach(other) : 0;
    pthread_join(other, NULL); // <- fault
}

static void *release(void *block)
{
    free(block);
    return NULL;
}

SCENARIO(freed_by_another)
{
    char *block = calloc(1, 8);
    sink = strlen(block);
    pthread_join(start(release, block), NULL);
    sink = wrong ? strlen(block) : 0; // <- fault
}
