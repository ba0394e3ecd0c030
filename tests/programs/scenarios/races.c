/* Data races, each beside a twin that one way of synchronising makes correct. */
#include "scenario.h"

#include <poll.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <threads.h>

enum { A_MOMENT = 30 * 1000 };

static int shared;
static pthread_mutex_t lock, other_lock;

static pthread_t start(void *(*function)(void *), void *argument)
{
    pthread_t thread;
    assert(pthread_create(&thread, NULL, function, argument) == 0);
    return thread;
}

static void in_two_threads(void *(*function)(void *), void *one, void *other)
{
    pthread_t first = start(function, one), second = start(function, other);
    pthread_join(first, NULL);
    pthread_join(second, NULL);
}

static void *count_under(void *mutex)
{
    for (int i = 0; i < 100; i++) {
        mutex != NULL ? pthread_mutex_lock(mutex) : 0;
        shared++;
        mutex != NULL ? pthread_mutex_unlock(mutex) : 0;
    }
    return NULL;
}

SCENARIO(no_lock)
{
    in_two_threads(count_under, wrong ? NULL : &lock, wrong ? NULL : &lock);
}

SCENARIO(two_locks)
{
    in_two_threads(count_under, &lock, wrong ? &other_lock : &lock);
}

SCENARIO(copied_lock)
{
    pthread_mutex_init(&lock, NULL);
    other_lock = lock;
    in_two_threads(count_under, &lock, wrong ? &other_lock : &lock);
}

static void *count_as_reader(void *rwlock)
{
    (wrong ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(rwlock);
    shared++;
    pthread_rwlock_unlock(rwlock);
    return NULL;
}

SCENARIO(read_lock)
{
    pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
    in_two_threads(count_as_reader, &rwlock, &rwlock);
}

static void *read_number(void *number)
{
    return (void *)(long)*(int *)number;
}

SCENARIO(address_of_counter)
{
    int numbers[] = {0, 1}, i;
    pthread_t threads[2];
    for (i = 0; i < 2; i++)
        threads[i] = start(read_number, wrong ? &i : &numbers[i]);
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
}

static void *read_number_later(void *number)
{
    usleep(10 * A_MOMENT);
    return read_number(number);
}

SCENARIO(address_of_ended_counter)
{
    static int zero;
    pthread_t reader;
    for (int i = 0; i < 1; i++)
        reader = start(read_number_later, wrong ? &i : &zero);
    pthread_join(reader, NULL);
}

SCENARIO(freed_after_a_sleep)
{
    int *number = calloc(1, sizeof *number);
    pthread_t reader = start(read_number, number);
    wrong ? usleep(10 * A_MOMENT) : pthread_join(reader, NULL);
    free(number);
    wrong ? pthread_join(reader, NULL) : 0;
}

static void *label(void *buffer)
{
    sprintf(buffer, "parcel %d", 1);
    return NULL;
}

SCENARIO(by_a_function_of_libc)
{
    static char buffers[2][12];
    in_two_threads(label, buffers[0], buffers[!wrong]);
}

static void *split(void *text)
{
    char *rest;
    return wrong ? strtok(text, " ") : strtok_r(text, " ", &rest);
}

SCENARIO(hidden_state)
{
    in_two_threads(split, (char[]){"a b"}, (char[]){"c d"});
}

static pthread_barrier_t barrier;

static void *step_in_turn(void *writes)
{
    for (int step = 0; step < 3; step++) {
        if (writes)
            shared = step;
        pthread_barrier_wait(&barrier);
        if (!writes && shared < 0)
            abort();
        wrong ? 0 : pthread_barrier_wait(&barrier);
    }
    return NULL;
}

SCENARIO(second_barrier_missing)
{
    pthread_barrier_init(&barrier, NULL, 2);
    in_two_threads(step_in_turn, NULL, &barrier);
}

static atomic_int flag;

static void *publish_with_fences(void *publishes)
{
    if (publishes) {
        shared = 1;
        wrong ? (void)0 : atomic_thread_fence(memory_order_release);
        atomic_store_explicit(&flag, 1, memory_order_relaxed);
        return NULL;
    }
    while (!atomic_load_explicit(&flag, memory_order_relaxed))
        sched_yield();
    atomic_thread_fence(memory_order_acquire);
    return (void *)(long)shared;
}

SCENARIO(relaxed_flag)
{
    in_two_threads(publish_with_fences, NULL, &flag);
}

static int ends[2];

static void *pass_through_pipe(void *sends)
{
    if (sends) {
        wrong ? 0 : shared++;
        write(ends[1], "", 1);
        wrong ? shared++ : 0;
        return NULL;
    }
    poll(&(struct pollfd){ends[0], POLLIN}, 1, -1);
    return (void *)(long)shared;
}

SCENARIO(after_the_message)
{
    pipe(ends);
    in_two_threads(pass_through_pipe, NULL, ends);
}

static void set_up(void)
{
    shared = 1;
}

static void *use_what_is_set_up(void *unused)
{
    static once_flag once = ONCE_FLAG_INIT;
    wrong ? set_up() : call_once(&once, set_up);
    return (void *)(long)shared;
}

SCENARIO(set_up_by_each)
{
    in_two_threads(use_what_is_set_up, NULL, NULL);
}

static void *count_for_long_then_once_more(void *unused)
{
    for (int i = 0; i < 2000; i++)
        count_under(&lock);
    pthread_barrier_wait(&barrier);
    wrong ? 0 : pthread_mutex_lock(&lock);
    shared += 2;
    wrong ? 0 : pthread_mutex_unlock(&lock);
    return NULL;
}

SCENARIO(late_in_a_busy_program)
{
    pthread_barrier_init(&barrier, NULL, 2);
    in_two_threads(count_for_long_then_once_more, NULL, NULL);
}

static void *add_if_chosen(void *is_chosen)
{
    for (int i = 0; i < 1000; i++)
        if ((long)is_chosen > i % 2)
            shared += i;
    return NULL;
}

/* The optimiser loads the total before the loop, in both threads. */
SCENARIO(only_one_adds)
{
    in_two_threads(add_if_chosen, (void *)1, (void *)(long)wrong);
}

static sem_t done;

static __attribute__((noinline)) void fill(int *cells)
{
    for (int i = 0; i < 8; i++)
        cells[i] = i;
}

static void *post_then_use_own_memory(void *unused)
{
    static __thread int own[8];
    int cells[8];
    sem_post(&done);
    int *block = malloc(sizeof cells);
    fill(cells), fill(own), fill(block);
    free(block);
    return NULL;
}

SCENARIO(memory_of_ended_threads)
{
    sem_init(&done, 0, 0);
    for (int i = 0; i < 100; i++) {
        pthread_detach(start(post_then_use_own_memory, NULL));
        sem_wait(&done);
        usleep(500);
    }
    usleep(A_MOMENT);
}

static void count_at_end(void *unused)
{
    shared++;
}

static void *sleep_until_cancelled(void *key)
{
    pthread_setspecific(*(pthread_key_t *)key, key);
    for (;;)
        usleep(A_MOMENT);
}

SCENARIO(destructor_between_cancel_and_join)
{
    pthread_key_t key;
    pthread_key_create(&key, count_at_end);
    pthread_t sleeper = start(sleep_until_cancelled, &key);
    shared++;
    pthread_cancel(sleeper);
    pthread_join(sleeper, NULL);
    assert(shared == 2);
}
